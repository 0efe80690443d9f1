const assert = require('node:assert');
const fse = require('fs-extra');
const { useFileSystem, withFileSystem } = require('heapfs/node-test');
const { canary } = require('../scenarios/canary.cjs');

const { it } = globalThis;

it('withFileSystem keeps a test in memory', () =>
  withFileSystem({}, async (disk) => {
    await fse.outputFile(`${canary}/a`, 'text');
    assert.strictEqual(disk.toJSON()[`${canary}/a`], 'text');
  }));

assert.throws(useFileSystem, /wrap each test in withFileSystem/);
