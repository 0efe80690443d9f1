import type { Fixtures } from '../../testing/fixture/fixtures';
import type { FileSystemMatchers } from '../../testing/matchers/matchers';
import { joinJest } from '../../testing/runners/jest-integration';

export * from '../../testing/public';

const { fixtures } = joinJest(__dirname);

/**
 * Gives each test of this file or `describe` block a fresh file system in memory, which `node:fs` reaches too.
 * @returns A file system that always stands for the running test's.
 * @throws `IllegalStateException` if `heapfs/jest/setup` has not been loaded, or if it is called inside a test.
 * @throws `IllegalArgumentException` if an option is unknown or has a wrong value.
 * @example
 * import fs from 'node:fs';
 * import { useFileSystem } from 'heapfs/jest';
 *
 * useFileSystem({ files: { 'port.txt': '80' } });
 *
 * test('reads the port', () => {
 *   expect(fs.readFileSync('port.txt', 'utf8')).toBe('80');
 * });
 */
export const useFileSystem: Fixtures['useFileSystem'] = fixtures.useFileSystem;

/**
 * Declares the same tests three times: for the unix, osX and windows presets.
 * @throws `IllegalStateException` if `heapfs/jest/setup` has not been loaded, or if it is called inside a test.
 * @throws `IllegalArgumentException` if an option is unknown or has a wrong value.
 * @example
 * import fs from 'node:fs';
 * import { describeEachPlatform } from 'heapfs/jest';
 *
 * describeEachPlatform('names', { files: { 'a.txt': '' } }, () => {
 *   test('case counts only on Linux', () => {
 *     expect(fs.existsSync('A.TXT')).toBe(process.platform !== 'linux');
 *   });
 * });
 */
export const describeEachPlatform: Fixtures['describeEachPlatform'] = fixtures.describeEachPlatform;

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type -- How Jest's types grow. */
declare global {
  namespace jest {
    interface Matchers<R> extends FileSystemMatchers<R> {}
  }
}

declare module 'expect' {
  interface Matchers<R extends void | Promise<void>> extends FileSystemMatchers<R> {}
}
