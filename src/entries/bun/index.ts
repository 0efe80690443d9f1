import type { Fixtures } from '../../testing/fixture/fixtures';
import type { FileSystemMatchers } from '../../testing/matchers/matchers';
import { joinBun } from '../../testing/runners/bun-integration';

export * from '../../testing/public';

const { fixtures } = joinBun(__dirname);

/**
 * Gives each test of this file or `describe` block a fresh file system in memory, which `node:fs` reaches too.
 * @returns A file system that always stands for the running test's.
 */
export const useFileSystem: Fixtures['useFileSystem'] = fixtures.useFileSystem;

/** Declares the same tests three times: for the unix, osX and windows presets. */
export const describeEachPlatform: Fixtures['describeEachPlatform'] = fixtures.describeEachPlatform;

// @ts-expect-error -- Only a project with Bun's types has the module. Elsewhere the emitted declaration does no harm.
declare module 'bun:test' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- How Bun's types grow.
  interface Matchers<T> extends FileSystemMatchers {}
}
