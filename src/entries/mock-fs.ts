import { UnsupportedOperationException } from '../engine/errors/exceptions';
import { bypass } from '../testing/drop-ins/mock-fs/bypass';
import type * as Items from '../testing/drop-ins/mock-fs/items';
import { directory, file, symlink } from '../testing/drop-ins/mock-fs/items';
import type * as Load from '../testing/drop-ins/mock-fs/load';
import { load } from '../testing/drop-ins/mock-fs/load';
import type * as Mock from '../testing/drop-ins/mock-fs/mock';
import { disk, restore, start } from '../testing/drop-ins/mock-fs/mock';
import { setUpMockFs } from '../testing/drop-ins/mock-fs/set-up';

const finishSetUp = setUpMockFs(__dirname);

/**
 * Gives `node:fs` these files in the place of the real disk, until `mock.restore()` or the next `mock()`.
 * @throws `IllegalArgumentException` if `config` is not an object of files, or one of them cannot be made.
 * @example
 * import assert from 'node:assert/strict';
 * import fs from 'node:fs';
 * import mock from 'heapfs/mock-fs';
 *
 * mock({ 'data/a.txt': 'text' });
 * assert.equal(fs.readFileSync('data/a.txt', 'utf8'), 'text');
 * mock.restore();
 */
function mock(config?: Items.DirectoryItems, options?: Mock.Options): void {
  finishSetUp?.();
  start(config, options);
}

mock.bypass = bypass;
mock.directory = directory;
mock.disk = disk;
mock.file = file;
mock.load = load;
mock.restore = restore;
mock.symlink = symlink;

/** @deprecated It throws. Use `mock.disk`. */
mock.getMockRoot = (): never => {
  throw new UnsupportedOperationException(
    'getMockRoot() gives the inner objects of mock-fs, which heapfs lacks. Use mock.disk.toJSON() or toTree().',
  );
};

// eslint-disable-next-line @typescript-eslint/no-namespace -- How a module that is a function offers types.
declare namespace mock {
  type DirectoryItems = Items.DirectoryItems;
  type DirectoryOptions = Items.DirectoryOptions;
  type FileOptions = Items.FileOptions;
  type LoaderOptions = Load.LoaderOptions;
  type Options = Mock.Options;
  type SymlinkOptions = Items.SymlinkOptions;
}

// Node's `import` learns the names that it may take from these assignments. The values are those of the function.
/* eslint-disable @typescript-eslint/no-unsafe-member-access */
exports.bypass = exports.directory = exports.disk = exports.file = undefined;
exports.getMockRoot = exports.load = exports.restore = exports.symlink = undefined;

export = mock;
