// The transpiler is registered after the setup entry, and must still read sources from the real disk.
const assert = require('node:assert');
const { test } = require('node:test');
const { useFileSystem } = require('heapfs/node-test');
require('tsx/cjs');

useFileSystem();

test('a lazy require of TypeScript', () => {
  assert.strictEqual(require('../src/typed.cts').answer, 42);
});
