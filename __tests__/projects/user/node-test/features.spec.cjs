const assert = require('node:assert');
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { useFileSystem } = require('heapfs/node-test');
const { canary, withCanary } = require('../scenarios/canary.cjs');

const disk = useFileSystem(withCanary);
const names = () => disk.fs.readdirSync(canary).join();
before(() => fs.promises.writeFile(`${canary}/before`, ''));
after(() => fs.writeFileSync(`${canary}/after`, ''));

test('a subtest starts from a fork of its parent’s files', async (t) => {
  fs.writeFileSync(`${canary}/parent`, '');
  for (const name of ['one', 'two']) {
    await t.test(name, () => {
      assert.strictEqual(names(), 'before,parent');
      fs.writeFileSync(`${canary}/${name}`, '');
    });
  }
  assert.strictEqual(names(), 'before,parent');
});

test('a descriptor is still open in the test’s own after hook', (t) => {
  const descriptor = fs.openSync(`${canary}/a`, 'w');
  t.after(() => fs.closeSync(descriptor));
});

test('a done callback', (_t, done) => fs.writeFile(`${canary}/a`, '', { flag: 'wx' }, done));

test('mocked timers', async (t) => {
  t.mock.timers.enable();
  await fs.promises.writeFile(`${canary}/timers`, '');
  assert.strictEqual(names(), 'before,timers');
});

test('a mocked function reaches named imports, as in Node', async (t) => {
  const imported = await import('node:fs');
  t.mock.method(fs, 'existsSync', () => 'mocked');
  syncBuiltinESMExports();
  assert.strictEqual(imported.existsSync('a'), 'mocked');
});

test('process.cwd can be mocked, and as in Node paths are resolved from it', (t) => {
  t.mock.method(process, 'cwd', () => '/mocked');
  assert.strictEqual(process.cwd(), '/mocked');
  assert.strictEqual(path.resolve('a'), '/mocked/a');
  assert.strictEqual(pathToFileURL('a').href, 'file:///mocked/a');
  assert.strictEqual(disk.path.resolve('a'), '/work/a');
});
