import type { Fixtures } from '../../testing/fixture/fixtures';
import { joinMocha } from '../../testing/runners/mocha-integration';

export * from '../../testing/public';

const { fixtures } = joinMocha(__dirname);

/**
 * Gives each test of this file or `describe` block a fresh file system in memory, which `node:fs` reaches too.
 * @returns A file system that always stands for the running test's.
 * @throws `IllegalStateException` if `heapfs/mocha/setup` has not been loaded, or if it is called inside a test.
 * @throws `IllegalArgumentException` if an option is unknown or has a wrong value.
 * @example
 * import assert from 'node:assert/strict';
 * import fs from 'node:fs';
 * import { useFileSystem } from 'heapfs/mocha';
 *
 * useFileSystem({ files: { 'port.txt': '80' } });
 *
 * it('reads the port', () => {
 *   assert.equal(fs.readFileSync('port.txt', 'utf8'), '80');
 * });
 */
export const useFileSystem: Fixtures['useFileSystem'] = fixtures.useFileSystem;

/**
 * Declares the same tests three times: for the unix, osX and windows presets.
 * @throws `IllegalStateException` if `heapfs/mocha/setup` has not been loaded, or if it is called inside a test.
 * @throws `IllegalArgumentException` if an option is unknown or has a wrong value.
 * @example
 * import assert from 'node:assert/strict';
 * import fs from 'node:fs';
 * import { describeEachPlatform } from 'heapfs/mocha';
 *
 * describeEachPlatform('names', { files: { 'a.txt': '' } }, () => {
 *   it('case counts only on Linux', () => {
 *     assert.equal(fs.existsSync('A.TXT'), process.platform !== 'linux');
 *   });
 * });
 */
export const describeEachPlatform: Fixtures['describeEachPlatform'] = fixtures.describeEachPlatform;
