import assert from 'node:assert/strict';
import realFs from 'node:fs';
import { beforeEach, describe, test } from 'node:test';
import { promisify } from 'node:util';
import everything, * as named from 'heapfs/memfs';
import webpack from 'webpack';
import scenarios from './scenarios.cjs';

const { createFsFromVolume, vol, Volume } = named;

describe('named imports', () => scenarios({ test, beforeEach, vol, fs: named }));
describe('the default import', () => scenarios({ test, beforeEach, vol: everything.vol, fs: everything }));

test('all of node:fs can be imported by name', () => {
  const lacking = Object.keys(realFs).filter((name) => !(name in named));
  assert.deepEqual(lacking.sort(), ['FileReadStream', 'FileWriteStream', '_toUnixTimestamp']);
});

test('webpack writes to a volume', async () => {
  const output = new Volume();
  const compiler = webpack({ mode: 'none', entry: './memfs/entry.mjs' });
  compiler.outputFileSystem = createFsFromVolume(output);
  const stats = await promisify(compiler.run).call(compiler);
  assert.equal(stats.hasErrors(), false);
  assert.match(output.readFileSync('dist/main.js', 'utf8'), /bundled/);
});
