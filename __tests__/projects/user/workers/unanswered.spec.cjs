// Runs with a short HEAPFS_WORKER_TIMEOUT.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { useFileSystem } = require('heapfs/node-test');
const { Servant } = require('./servant.cjs');

const disk = useFileSystem({ follow: ['workers'], files: { a: 'x' } });
const newCell = () => new Int32Array(new SharedArrayBuffer(4));
// It is never ended, and must not keep the process alive.
const servant = new Servant();
test.after(() => servant.unref());

test('a call that a busy test cannot answer fails, is not made late, and the next one works', async () => {
  await servant.run((require) => require('fs').existsSync('a'));
  const cell = newCell();
  const writing = servant.run(async (require, cell) => {
    await require('fs')
      .promises.writeFile('late', '')
      .finally(() => Atomics.store(cell, 0, 1));
  }, cell);
  while (Atomics.load(cell, 0) === 0);
  await assert.rejects(writing, { code: 'ETIMEDOUT', message: /has not answered for \d+ ms/ });
  await servant.run((require) => require('fs').writeFileSync('next', ''));
  assert.deepEqual(fs.readdirSync('.'), ['a', 'next']);
});

test('a call at a gate fails if the test waits for it in Atomics.wait', async () => {
  const gate = disk.faults.inject({ op: 'open', gate: true });
  const cell = newCell();
  const reading = servant.run(async (require, cell) => {
    await require('fs')
      .promises.readFile('a')
      .finally(() => Atomics.notify(cell, 0));
  }, cell);
  await gate.reached();
  Atomics.wait(cell, 0, 0);
  await assert.rejects(reading, { code: 'ETIMEDOUT', message: /a fault rule delays this call/ });
});
