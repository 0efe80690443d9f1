const assert = require('node:assert');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { useFileSystem, withFileSystem } = require('heapfs/node-test');
const { canary, pause, withCanary } = require('../scenarios/canary.cjs');

// As signal-exit and tmp do, a module keeps the clean-ups in a list of its own.
const cleanUps = [];
process.on('exit', () => {
  fs.writeFileSync(`${canary}/report`, 'real');
  for (const cleanUp of cleanUps) cleanUp();
  console.log(`At exit the real disk has: ${fs.readdirSync(canary)}`);
  fs.rmSync(`${canary}/report`);
});

describe('listeners on process', () => {
  useFileSystem(withCanary);

  test('one that a test adds stays with its files', () => {
    fs.mkdirSync('assets');
    process.on('exit', () => fs.rmSync('assets', { recursive: true }));
  });

  test('so does a clean-up of what a test made, in a module’s list', () => {
    fs.mkdirSync('src');
    cleanUps.push(() => fs.rmSync('src', { recursive: true, force: true }));
  });

  test('they can be listed and removed as usual', () => {
    const listener = () => assert.fail('It was removed.');
    process.once('custom', listener).prependListener('custom', listener);
    assert.deepStrictEqual(process.listeners('custom'), [listener, listener]);
    assert.strictEqual(process.off('custom', listener).off('custom', listener).emit('custom'), false);
  });
});

withFileSystem({ files: { [`${canary}/given`]: '' } }, () => {
  describe('inside withFileSystem', () => {
    test('a test that is declared here starts from these files', () => fs.renameSync(`${canary}/given`, `${canary}/a`));
    test('and so does the next', () => assert.deepStrictEqual(fs.readdirSync(canary), ['given']));
  });
});

describe('finished tests', () => {
  useFileSystem();
  const bytes = Buffer.alloc(2 ** 20, 1);
  for (let number = 0; number < 60; number++) {
    test(`test ${number} writes a mebibyte`, async (t) => {
      fs.writeFileSync('large', bytes);
      if (number % 3 === 1) t.after(() => {});
      if (number % 3 === 2) await t.test('a subtest', () => {});
    });
  }
  test('let go of their files', async () => {
    for (let round = 0; round < 5; round++) await pause(50).then(() => globalThis.gc());
    assert.ok(process.memoryUsage().arrayBuffers < 10 * bytes.length, `${process.memoryUsage().arrayBuffers} bytes`);
  });
});
