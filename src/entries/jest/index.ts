import type { Fixtures } from '../../testing/fixture/fixtures';
import type { FileSystemMatchers } from '../../testing/matchers/matchers';
import { joinJest } from '../../testing/runners/jest-integration';

export * from '../../testing/public';

const { fixtures } = joinJest(__dirname);

/**
 * Gives each test of this file or `describe` block a fresh file system in memory, which `node:fs` reaches too.
 * @returns A file system that always stands for the running test's.
 */
export const useFileSystem: Fixtures['useFileSystem'] = fixtures.useFileSystem;

/** Declares the same tests three times: for the unix, osX and windows presets. */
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
