// A worker from load time, in a file where no test follows workers, is as it would be without heapfs.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { useFileSystem } = require('heapfs/node-test');
const { Servant } = require('./servant.cjs');

const servant = new Servant({ workerData: 'data' });
useFileSystem({ files: { 'assets/greeting.txt': 'in memory' } });
test.after(() => servant.terminate());

test('it has the real disk, and needs no answer from the test', async () => {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const reading = servant.run((require, cell) => {
    const text = require('fs').readFileSync('assets/greeting.txt', 'utf8');
    Atomics.store(cell, 0, 1);
    return [text === 'in memory', require('worker_threads').workerData];
  }, cell);
  while (Atomics.load(cell, 0) === 0);
  assert.deepEqual(await reading, [false, 'data']);
});
