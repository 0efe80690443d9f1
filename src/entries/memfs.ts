import type { FileSystem } from '../engine/file-system/file-system';
import { createFsFromVolume, memfs, Volume } from '../testing/drop-ins/memfs/volume';
import type { IFs } from '../testing/drop-ins/memfs/volume-fs';

export type { DirectoryContent, DirectoryJSON, NestedDirectoryJSON } from '../testing/drop-ins/memfs/directory-json';
export type { ToTreeOptions } from '../testing/drop-ins/memfs/tree-picture';
export type { MemfsOptions } from '../testing/drop-ins/memfs/volume';
export type { IProcess } from '../testing/drop-ins/memfs/volume-disk';
export { createFsFromVolume, memfs, Volume, type IFs };

/**
 * The default volume.
 * @example
 * import assert from 'node:assert/strict';
 * import { fs, vol } from 'heapfs/memfs';
 *
 * vol.fromJSON({ 'a.txt': 'text' }, '/app');
 * assert.equal(fs.readFileSync('/app/a.txt', 'utf8'), 'text');
 * vol.reset();
 */
export const vol: Volume = new Volume();

/** `node:fs` for the default volume. It stays the same object after `vol.reset()`. */
export const fs: IFs = createFsFromVolume(vol);

/** The heapfs file system behind the default volume, for matchers, faults and snapshots. */
export const disk: FileSystem = vol.disk;

// Each is named, because that is how Node and bundlers learn what can be imported.
// prettier-ignore
export const {
  access, accessSync, appendFile, appendFileSync, chmod, chmodSync, chown, chownSync, close, closeSync, constants,
  copyFile, copyFileSync, cp, cpSync, createReadStream, createWriteStream, Dir, Dirent, exists, existsSync, F_OK,
  fchmod, fchmodSync, fchown, fchownSync, fdatasync, fdatasyncSync, fstat, fstatSync, fsync, fsyncSync, ftruncate,
  ftruncateSync, futimes, futimesSync, glob, globSync, lchmod, lchmodSync, lchown, lchownSync, link, linkSync, lstat,
  lstatSync, lutimes, lutimesSync, mkdir, mkdirp, mkdirpSync, mkdirSync, mkdtemp, mkdtempDisposableSync, mkdtempSync,
  open, openAsBlob, opendir, opendirSync, openSync, promises, R_OK, read, readdir, readdirSync, readFile,
  readFileSync, readlink, readlinkSync, ReadStream, readSync, readv, readvSync, realpath, realpathSync, rename,
  renameSync, rm, rmdir, rmdirSync, rmSync, stat, statfs, statfsSync, Stats, statSync, symlink, symlinkSync,
  truncate, truncateSync, unlink, unlinkSync, unwatchFile, Utf8Stream, utimes, utimesSync, W_OK, watch, watchFile, write,
  writeFile, writeFileSync, WriteStream, writeSync, writev, writevSync, X_OK,
} = fs;

/** This module, which can stand for `node:fs`. */
type Memfs = IFs & {
  createFsFromVolume: typeof createFsFromVolume;
  disk: FileSystem;
  fs: IFs;
  memfs: typeof memfs;
  vol: Volume;
  Volume: typeof Volume;
};

// The very object that `require` gives, so that a spy on one is a spy on the other. It also gets the members of `fs`
// that only some versions of Node have.
export default Object.assign(module.exports, fs) as Memfs;
