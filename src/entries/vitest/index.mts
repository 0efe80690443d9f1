import type {} from 'vitest';
import type { Fixtures } from '../../testing/fixture/fixtures.js';
import type { FileSystemFixture } from '../../testing/runners/vitest-fixture.js';
import type { FileSystemMatchers, FixtureOptions } from './integration.js';
import { integration } from './link.mjs';

export { matchers, snapshotSerializer, withFileSystem } from './integration.js';
export type * from '../../testing/public.js';
export type { FileSystemFixture };

/**
 * Gives each test of this file or `describe` block a fresh file system in memory, which `node:fs` reaches too.
 * @returns A file system that always stands for the running test's.
 */
export const useFileSystem: Fixtures['useFileSystem'] = integration.useFileSystem;

/** Declares the same tests three times: for the unix, osX and windows presets. */
export const describeEachPlatform: Fixtures['describeEachPlatform'] = integration.describeEachPlatform;

/** As `useFileSystem`, for `test.extend({ disk: fileSystemFixture({ files }) })`. */
export const fileSystemFixture: (options?: FixtureOptions) => FileSystemFixture = integration.fileSystemFixture;

// Without type parameters, because Vitest 5 has other ones than 3 and 4.
declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- How Vitest's types grow.
  interface Matchers extends FileSystemMatchers {}
}
