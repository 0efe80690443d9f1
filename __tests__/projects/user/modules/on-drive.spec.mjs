// After the setup entry for Windows and heapfs/register, with any runner.
import assert from 'node:assert';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);
const test = globalThis.it ?? require('node:test').test;
const here = path.dirname(fileURLToPath(import.meta.url));
const real = (name) => path.join(here, 'real', name);

test('a module’s own paths are on the drive, and agree', () => {
  assert.match(here, /^C:\\[^/]+\\modules$/);
  assert.match(new URL(import.meta.url).pathname, /^\/C:\//);
  assert.deepStrictEqual([path.resolve('modules'), fs.realpathSync(here)], [here, here]);
  assert.deepStrictEqual(
    { ...require('./real/paths.cjs') },
    { file: real('paths.cjs'), directory: real(''), isStrict: true },
  );
  assert.strictEqual(require.resolve('./real/paths.cjs'), real('paths.cjs'));
  assert.strictEqual(pathToFileURL(path.parse(here).root).href, 'file:///C:/');
  assert.strictEqual(path.relative(here, real('paths.cjs')), 'real\\paths.cjs');
});

test('the loaders take those paths', async () => {
  assert.strictEqual(require(real('paths.cjs')), require('./real/paths.cjs'));
  assert.strictEqual(require.cache[real('paths.cjs')].exports, require('./real/paths.cjs'));
  assert.strictEqual(require.resolve('fs-extra', { paths: [here] }), require.resolve('fs-extra'));
  assert.strictEqual(createRequire(real('paths.cjs'))('./value.cjs'), 'real');
  assert.strictEqual((await import(pathToFileURL(real('value.mjs')).href)).default, 'real');
});

test('a module in memory can use a real one beside it', () => {
  fs.writeFileSync(real('new.cjs'), `module.exports = require('./paths.cjs').file;`);
  assert.strictEqual(require(real('new.cjs')), real('paths.cjs'));
});

test('an error has the path on the drive', () => {
  assert.throws(
    () => require(real('none.cjs')),
    (error) => error.message.includes(real('none.cjs')),
  );
});

if (import.meta.jest) {
  test('a mock can be named by such a path', () => {
    import.meta.jest.doMock(real('value.cjs'), () => 'mocked');
    assert.strictEqual(require('./real/value.cjs'), 'mocked');
  });
} else if (!process.env.VITEST) {
  // Jest and Vitest take such a path on Windows too.
  test('import() refuses a path with a drive', () =>
    assert.rejects(import(real('value.mjs')), { code: 'ERR_UNSUPPORTED_ESM_URL_SCHEME' }));
}
