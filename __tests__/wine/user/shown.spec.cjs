const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('./runner.cjs');

const { useFileSystem } = require(globalThis.describe ? 'heapfs/jest' : 'heapfs/node-test');
const { platform } = process;
const greeting = path.join(__dirname, 'assets', 'greeting.txt');
const read = (file) => fs.readFileSync(file, 'utf8');

test('the platform shows at load', () => assert.equal(platform, process.env.HEAPFS_PLATFORM));

describe('on the real disk', () => {
  test('a path from __dirname is read', () => assert.equal(read(greeting), 'hello'));
  test('a resolved path is read', () => assert.equal(read(path.resolve('assets/greeting.txt')), 'hello'));
});

describe('in memory', () => {
  useFileSystem({ mount: [__dirname], files: { 'a.txt': 'a' } });
  test('a mounted file is read', () => assert.equal(read(greeting), 'hello'));
  test('a resolved path is read', () => assert.equal(read(path.resolve('a.txt')), 'a'));
});
