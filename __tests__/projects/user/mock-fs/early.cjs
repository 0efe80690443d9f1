// The code under test, which the test files import before heapfs/mock-fs.
const fs = require('node:fs');
const { outputFile } = require('fs-extra');

const { readFileSync, writeFileSync } = fs;

exports.read = (path) => fs.readFileSync(path, 'utf8');
exports.output = (path) => outputFile(path, 'output');
exports.exported = { existsSync: fs.existsSync };
exports.readKept = (path) => readFileSync(path, 'utf8');
exports.writeKept = (path) => writeFileSync(path, '');
