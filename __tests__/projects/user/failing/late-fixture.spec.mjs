import fs from 'node:fs';
import { fileSystemFixture } from 'heapfs/vitest';
import { test } from 'vitest';

const extended = test.extend({
  // eslint-disable-next-line no-empty-pattern -- Vitest insists on a pattern.
  early: async ({}, use) => use(fs.rmSync(`${process.env.HEAPFS_CANARY}/absent`, { force: true })),
  disk: fileSystemFixture(),
});

extended('has a fixture that comes before its file system', ({ early }) => early);
