import { writeFileSync } from 'node:fs';
import { useFileSystem } from 'heapfs/vitest';
import { test, vi } from 'vitest';

vi.mock('node:fs', () => ({ writeFileSync() {} }));
useFileSystem();

test('would pass without touching the test’s files', () => writeFileSync('a', ''));
