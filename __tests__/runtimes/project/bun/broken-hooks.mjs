// However a file goes wrong, the next one must have the real disk.
import { afterAll, beforeAll, describe, test } from 'bun:test';
import fs from 'node:fs';
import { describe as unknownDescribe } from 'vitest';
import { useFileSystem } from 'heapfs/bun';

useFileSystem();
const fail = () => fs.readFileSync('absent');
const blocks = {
  'beforeAll throws': () => beforeAll(fail),
  'beforeAll hangs': () => beforeAll(() => new Promise(() => {}), 10),
  'afterAll throws': () => afterAll(fail),
  'an error comes after the test': () => test('ends', () => void setImmediate(fail)),
  'an error comes while its file closes': () => test('ends', () => void fs.createReadStream('absent')),
  'an error comes after the block': () => afterAll(() => void Promise.resolve().then(fail)),
};
for (const [title, declare] of Object.entries(blocks)) {
  describe(title, () => {
    declare();
    test('is there', () => {});
  });
}

describe('the last test of a block ends late', () => {
  test('ends', () => {
    fs.openSync('left-open', 'w');
    setImmediate(fail);
  });
});

unknownDescribe('a block that heapfs does not see', () => {
  useFileSystem();
  test('is refused', () => {});
});
