import { existsSync, writeFileSync } from 'node:fs';
import { useFileSystem } from 'heapfs/vitest';
import { expect, test, vi } from 'vitest';

vi.mock('node:fs', async (importOriginal) => ({ ...(await importOriginal()), existsSync: () => 'mocked' }));
const disk = useFileSystem();

test('a mock that is built on the original is accepted', () => {
  writeFileSync('a', existsSync('a'));
  expect(disk).toHaveFile('a', 'mocked');
});
