import assert from 'node:assert';
import fs from 'node:fs';
import { describe, test } from 'node:test';
import { useFileSystem } from 'heapfs/node-test';
import suite from './suite.cjs';

test('a suite for the real disk runs in memory', suite);

describe('useFileSystem inside it', () => {
  useFileSystem({ files: { a: '' } });
  test('gives the test its own files', () => assert.deepStrictEqual(fs.readdirSync('.'), ['a']));
});
