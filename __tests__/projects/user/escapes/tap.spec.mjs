import { writeFileSync } from 'node:fs';
import extra from 'fs-extra';
import { withFileSystem } from 'heapfs/node-test';
import tap from 'tap';
import { canary, withCanary } from '../scenarios/canary.cjs';

tap.test('under tap, which loads first, every call stays in memory', (t) =>
  withFileSystem(withCanary, async (disk) => {
    writeFileSync(`${canary}/named`, '');
    await extra.outputFile(`${canary}/extra`, '');
    disk.load({ 'settings.txt': 'lazy' });
    const { settings } = await import('../src/lazy.mjs');
    t.same([settings, ...disk.fs.readdirSync(canary)], ['lazy', 'extra', 'named']);
  }),
);
