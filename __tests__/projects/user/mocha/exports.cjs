const assert = require('node:assert');
const fs = require('node:fs');
const { useFileSystem } = require('heapfs/mocha');

useFileSystem();

exports.before = () => fs.mkdirSync('all');
exports['a block'] = { 'is in memory': () => assert.deepStrictEqual(fs.readdirSync('.'), ['all']) };
