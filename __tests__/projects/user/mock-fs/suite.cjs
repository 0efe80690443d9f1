// The same tests for every runner, with no setup entry, and with heapfs/mock-fs as the last import.
const assert = require('node:assert');
const { once } = require('node:events');
const fs = require('node:fs');
const fse = require('fs-extra');
const graceful = require('graceful-fs');
const { canary } = require('../scenarios/canary.cjs');
const early = require('./early.cjs');
const mock = require('heapfs/mock-fs');

mock({ 'at-load.txt': 'loaded' });
const atLoad = early.read('at-load.txt');
mock.restore();

module.exports = (declare) => {
  const test = (title, body) =>
    declare(title, async () => {
      mock({ [canary]: { 'a.txt': 'text' }, assets: mock.load('assets') });
      try {
        await body();
      } finally {
        mock.restore();
      }
      assert.deepStrictEqual([...fs.readdirSync(canary)], []);
    });

  test('mock() works as the file loads', () => assert.strictEqual(atLoad, 'loaded'));

  test('code that was imported first has the files', async () => {
    await early.output(`${canary}/deep/b.txt`);
    assert.strictEqual(early.read(`${canary}/deep/b.txt`), 'output');
    assert.ok(early.exported.existsSync(`${canary}/a.txt`));
  });

  test('so have fs-extra and graceful-fs', async () => {
    await fse.copy(`${canary}/a.txt`, `${canary}/copy/a.txt`);
    await fse.move(`${canary}/copy`, `${canary}/moved`);
    await fse.writeJson(`${canary}/c.json`, 1);
    await once(graceful.createWriteStream(`${canary}/stream`).end('x'), 'close');
    await new Promise((resolve) => graceful.appendFile(`${canary}/stream`, 'y', resolve));
    assert.strictEqual(await fse.readFile(`${canary}/stream`, 'utf8'), 'xy');
    assert.strictEqual(fse.readdirSync(canary).join(), 'a.txt,c.json,moved,stream');
  });

  test('a function that was kept out of sight is refused', () => {
    assert.throws(() => early.readKept(`${canary}/a.txt`), /Import heapfs\/mock-fs first/);
    assert.throws(() => early.writeKept(`${canary}/kept`), /Import heapfs\/mock-fs first/);
  });

  test('a module loads late, and has the files', () => {
    assert.strictEqual(require('glob').globSync(`${canary}/*`).join(), `${canary}/a.txt`);
    require('../src/save.cjs').save(`${canary}/saved`, 'saved');
    assert.strictEqual(mock.disk.toJSON()[`${canary}/saved`], 'saved');
  });

  test('real files can be loaded, or reached with bypass', async () => {
    assert.ok(fs.existsSync('assets/greeting.txt') && !fs.existsSync(__filename));
    assert.ok(await mock.bypass(async () => (await null, fse.pathExists(__filename))));
  });
};
