import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

createRequire(import.meta.url)('./suite.cjs')(test);
const { default: mock } = await import('heapfs/mock-fs');

test('snapshots and import() work while the files are mocked', async () => {
  mock({ 'settings.txt': 'text' });
  const { settings } = await import('../src/lazy.mjs');
  await import('imported-dependency');
  expect(settings).toBe('text');
  expect(readdirSync('.')).toMatchSnapshot();
});
