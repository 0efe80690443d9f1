import assert from 'node:assert';
import fs from 'node:fs';
import { useFileSystem } from 'heapfs/mocha';

declare function it(title: string, body: () => void): void;

useFileSystem({ files: { 'a.txt': 'text' } });

it('a test in TypeScript is in memory, and loads more of it', () => {
  const names: string[] = fs.readdirSync('.');
  assert.deepStrictEqual(names, ['a.txt']);
  assert.ok(module.require('../src/typed.cts'));
});
