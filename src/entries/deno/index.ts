import type { Fixtures } from '../../testing/fixture/fixtures';
import { joinDeno } from '../../testing/runners/deno-integration';

export * from '../../testing/public';

const { fixtures } = joinDeno(__dirname);

/**
 * Gives each test of this file a fresh file system in memory, which `node:fs` reaches too.
 * @returns A file system that always stands for the running test's.
 */
export const useFileSystem: Fixtures['useFileSystem'] = fixtures.useFileSystem;

/** Declares the same tests three times: for the unix, osX and windows presets. */
export const describeEachPlatform: Fixtures['describeEachPlatform'] = fixtures.describeEachPlatform;
