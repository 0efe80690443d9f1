import type {} from 'vitest';
import type { Fixtures } from '../../testing/fixture/fixtures.js';
import type { FileSystemFixture } from '../../testing/runners/vitest-fixture.js';
import type { FileSystemMatchers, FixtureOptions } from './integration.js';
import { integration } from './link.mjs';

export { matchers, onRealDisk, snapshotSerializer, withFileSystem } from './integration.js';
export type * from '../../testing/public.js';
export type { FileSystemFixture };

/**
 * Gives each test of this file or `describe` block a fresh file system in memory, which `node:fs` reaches too.
 * @returns A file system that always stands for the running test's.
 * @throws `IllegalStateException` if `heapfs/vitest/setup` has not been loaded, or if it is called inside a test.
 * @throws `IllegalArgumentException` if an option is unknown or has a wrong value.
 * @example
 * import fs from 'node:fs';
 * import { expect, test } from 'vitest';
 * import { useFileSystem } from 'heapfs/vitest';
 *
 * useFileSystem({ files: { 'port.txt': '80' } });
 *
 * test('reads the port', () => {
 *   expect(fs.readFileSync('port.txt', 'utf8')).toBe('80');
 * });
 */
export const useFileSystem: Fixtures['useFileSystem'] = integration.useFileSystem;

/**
 * Declares the same tests three times: for the unix, osX and windows presets.
 * @throws `IllegalStateException` if `heapfs/vitest/setup` has not been loaded, or if it is called inside a test.
 * @throws `IllegalArgumentException` if an option is unknown or has a wrong value.
 * @example
 * import fs from 'node:fs';
 * import { expect, test } from 'vitest';
 * import { describeEachPlatform } from 'heapfs/vitest';
 *
 * describeEachPlatform('names', { files: { 'a.txt': '' } }, () => {
 *   test('case counts only on Linux', () => {
 *     expect(fs.existsSync('A.TXT')).toBe(process.platform !== 'linux');
 *   });
 * });
 */
export const describeEachPlatform: Fixtures['describeEachPlatform'] = integration.describeEachPlatform;

/**
 * As `useFileSystem`, for `test.extend({ disk: fileSystemFixture({ files }) })`.
 * @throws `IllegalArgumentException` if an option is unknown or has a wrong value.
 * @example
 * import { expect, test as base } from 'vitest';
 * import type { FileSystem } from 'heapfs';
 * import { fileSystemFixture } from 'heapfs/vitest';
 *
 * const test = base.extend<{ disk: FileSystem }>({ disk: fileSystemFixture({ files: { 'port.txt': '80' } }) });
 *
 * test('reads the port', ({ disk }) => {
 *   expect(disk.fs.readFileSync('port.txt', 'utf8')).toBe('80');
 * });
 */
export const fileSystemFixture: (options?: FixtureOptions) => FileSystemFixture = integration.fileSystemFixture;

// Without type parameters, because Vitest 5 has other ones than 3 and 4.
declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- How Vitest's types grow.
  interface Matchers extends FileSystemMatchers {}
}
