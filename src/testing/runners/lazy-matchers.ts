// A setup entry adds the matchers to every test file, and few files use them. These load the real ones at first use.
import type { FileSystem } from '../../engine/file-system/file-system';
import * as real from '../matchers/matchers';

const NAMES: Record<keyof real.FileSystemMatchers, true> = {
  toHaveFile: true,
  toHaveJsonFile: true,
  toHaveDirectory: true,
  toHaveSymlink: true,
  toMatchTree: true,
  toBePortable: true,
  toHaveChangedSince: true,
  toHaveOperation: true,
  toHaveRead: true,
  toHaveChangedOnlyIn: true,
};

/** For `expect.extend`. The entries for Jest and Vitest add them by themselves. */
export const matchers = Object.fromEntries(
  Object.keys(NAMES).map((name) => [
    name,
    function (this: unknown, ...args: [unknown, ...unknown[]]) {
      return real.matchers[name as keyof typeof NAMES].apply(this, args);
    },
  ]),
) as typeof real.matchers;

/** For `expect.addSnapshotSerializer`: it prints a file system as its `toTree()`. */
export const snapshotSerializer = {
  test: (value: unknown): boolean =>
    typeof value === 'object' && value !== null && 'toTree' in value && real.snapshotSerializer.test(value),
  serialize: (fileSystem: FileSystem, _options?: unknown, indentation = ''): string =>
    real.snapshotSerializer.serialize(fileSystem, undefined, indentation),
};
