import fs from 'node:fs';
import { disk } from 'heapfs/register';
import { useFileSystem } from 'heapfs/vitest';
import { describe, expect, test } from 'vitest';

test('file b has an overlay of its own', () => {
  fs.writeFileSync('once', 'b', { flag: 'wx' });
  expect(disk).toHaveFile('once', 'b');
});

describe('useFileSystem inside it', () => {
  useFileSystem({ files: { a: '' } });
  test('gives the test its own files', () => expect(fs.readdirSync('.')).toEqual(['a']));
});
