// Under heapfs/register, with any runner. It knows nothing of heapfs.
import assert from 'node:assert';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);
const test = globalThis.it ?? require('node:test').test;

test('modules in a temporary folder load, and use the project’s packages', async () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'modules-'));
  fs.writeFileSync(path.join(folder, 'a.cjs'), `exports.text = typeof require('fs-extra').copy;`);
  fs.writeFileSync(path.join(folder, 'b.mjs'), `export { text } from './a.cjs';`);
  assert.strictEqual((await import(pathToFileURL(path.join(folder, 'b.mjs')).href)).text, 'function');
});

test('a rewritten file of the project loads once it has left require.cache', () => {
  const file = require.resolve('./real/value.cjs');
  assert.strictEqual(require(file), 'real');
  fs.writeFileSync(file, `module.exports = 'rewritten';`);
  assert.strictEqual(require(file), 'real');
  delete require.cache[file];
  assert.strictEqual(require(file), 'rewritten');
});
