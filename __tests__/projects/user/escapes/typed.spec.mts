import assert from 'node:assert';
import fs, { writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { useFileSystem } from 'heapfs/node-test';

const canary: string = process.env.HEAPFS_CANARY!;
const { mkdirSync } = fs;
const disk = useFileSystem({ files: { [canary]: {}, 'settings.txt': 'lazy' } });

test('beside a loader or a coverage tool, every call stays in memory', async () => {
  writeFileSync(`${canary}/named`, '');
  mkdirSync(`${canary}/destructured`);
  await writeFile(`${canary}/promised`, '');
  const load = createRequire(import.meta.url);
  load('../src/save.cjs').save(`${canary}/saved`, '');
  await load('fs-extra').outputFile(`${canary}/extra`, '');
  assert.strictEqual((await import('../src/lazy.mjs')).settings, 'lazy');
  assert.deepStrictEqual(disk.fs.readdirSync(canary), ['destructured', 'extra', 'named', 'promised', 'saved']);
});
