// After the setup entry for another platform, with any runner.
import assert from 'node:assert';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);
const test = globalThis.it ?? require('node:test').test;
const here = path.dirname(fileURLToPath(import.meta.url));
const shown = (name) => path.resolve('modules', 'real', name);

test('a path that is shown can be loaded', async () => {
  assert.match(shown('value.cjs'), /^(?:C:\\|\/)work/);
  assert.strictEqual(require(shown('paths.cjs')), require('./real/paths.cjs'));
  assert.strictEqual(require.resolve(shown('value.cjs')), require.resolve('./real/value.cjs'));
  assert.strictEqual(require.resolve('fs-extra', { paths: [process.cwd()] }), require.resolve('fs-extra'));
  assert.strictEqual(createRequire(shown('paths.cjs'))('./value.cjs'), 'real');
  assert.strictEqual((await import(pathToFileURL(shown('value.mjs')).href)).default, 'real');
});

test('a path of the project gives its form only to what starts from it', () => {
  assert.strictEqual(path.resolve(here, os.tmpdir()), os.tmpdir());
  assert.strictEqual(path.resolve(os.tmpdir(), here, 'a'), `${here}/a`);
  assert.strictEqual(path.join(here, path.join('a', 'b')), `${here}/a/b`);
  assert.strictEqual(path.join(os.tmpdir(), here), os.tmpdir() + here.replaceAll('/', path.sep));
  assert.strictEqual(require(path.resolve(path.relative(process.cwd(), `${here}/real/value.cjs`))), 'real');
});
