// A package that takes Node's functions apart as it loads.
const { writeFileSync, readFileSync } = require('fs');
const { writeFile } = require('node:fs/promises');
const { EOL, tmpdir } = require('os');
const { join, sep } = require('path');

exports.writers = { writeFileSync, writeFile };
exports.atLoad = { sep, EOL, platform: process.platform, cwd: process.cwd(), tmpdir: tmpdir() };
exports.readOwnName = () => JSON.parse(readFileSync(join(__dirname, 'package.json'), 'utf8')).name;
exports.nameAtLoad = exports.readOwnName();
exports.directory = __dirname;
