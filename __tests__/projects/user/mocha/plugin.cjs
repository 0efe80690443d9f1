// Given to --require: a file system for all files, root hooks, and global fixtures.
const assert = require('node:assert');
const fs = require('node:fs');
const { useFileSystem } = require('heapfs/mocha');
const { canary, withCanary } = require('../scenarios/canary.cjs');

useFileSystem(withCanary);

exports.mochaHooks = {
  beforeAll: () => fs.mkdirSync(`${canary}/all`),
  beforeEach: () => fs.mkdirSync(`${canary}/each`),
};
exports.mochaGlobalSetup = () => fs.mkdirSync(`${canary}-global`);
exports.mochaGlobalTeardown = () => {
  assert.ok(fs.existsSync(__filename));
  fs.rmdirSync(`${canary}-global`);
  console.log('The global fixtures had the real disk.');
};
