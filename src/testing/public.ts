// What the entries of all runners export alike.
export type { FixtureOptions } from './fixture/fixture-options';
export type { PlatformBody, PlatformOptions } from './fixture/fixtures';
export type { ExpectedChanges } from './matchers/change-matcher';
export type { ExpectedContent } from './matchers/expected-content';
export type { FileSystemMatchers } from './matchers/matchers';
export { matchers, snapshotSerializer } from './runners/lazy-matchers';
export type { ExpectedTree, TreeMatchOptions } from './matchers/tree-matcher';
export { onRealDisk } from './fixture/on-real-disk';
export { withFileSystem } from './fixture/with-file-system';
