import assert from 'node:assert';
import bare, { writeFileSync as bareNamed } from 'fs';
import prefixed, * as namespace from 'node:fs';
import { promises, writeFileSync } from 'node:fs';
import barePromises from 'fs/promises';
import { writeFile } from 'node:fs/promises';
import { cwd } from 'node:process';
import * as dependency from 'imported-dependency';

const canary = process.env.HEAPFS_CANARY;

export default function imports({ describe, test, useFileSystem }) {
  describe('imports', () => {
    const disk = useFileSystem({ files: { [canary]: {}, 'settings.txt': 'imported' } });
    const writers = {
      'the default of fs': () => bare.writeFileSync,
      'a name from fs': () => bareNamed,
      'the default of node:fs': () => prefixed.writeFileSync,
      'a name from node:fs': () => writeFileSync,
      'the namespace': () => namespace.writeFileSync,
      'the name promises': () => promises.writeFile,
      'the default of fs/promises': () => barePromises.writeFile,
      'a name from node:fs/promises': () => writeFile,
      'import()': async () => (await import('node:fs')).writeFileSync,
      'a package’s name': () => dependency.writers.writeFileSync,
      'a package’s promise function': () => dependency.writers.writeFile,
      'a package’s default': () => dependency.writers.byDefault,
    };
    for (const [name, writer] of Object.entries(writers)) {
      test(`${name} writes to memory`, async () => {
        const write = await writer();
        await write(`${canary}/a`, name);
        assert.strictEqual(disk.fs.readFileSync(`${canary}/a`, 'utf8'), name);
      });
    }

    test('cwd from node:process is the test’s', () => {
      assert.strictEqual(cwd(), '/work');
    });

    test('a lazy import finds its module, whose code sees the memory', async () => {
      assert.strictEqual((await import('../src/lazy.mjs')).settings, 'imported');
    });
  });
}
