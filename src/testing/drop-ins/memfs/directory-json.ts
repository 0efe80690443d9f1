import type { PathLike } from 'node:fs';
import { Failure } from '../../../engine/errors/failure';
import { illegalArgument } from '../../../engine/errors/illegal-argument';
import type { FileSystem } from '../../../engine/file-system/file-system';
import { isContent, isSpec, type EntrySpec, type FileTreeEntry } from '../../../engine/file-system/trees/file-tree';
import { nameToText } from '../../../engine/path/name-bytes';
import { openOptions, type Attributes } from '../../../engine/provider/provider';
import { Buffer } from '../../../runtime/bytes';

/** A file's text or bytes, or `null` for an empty directory. */
export type DirectoryContent = string | Buffer | null;

/** Files by path. */
export interface DirectoryJSON<T extends DirectoryContent = DirectoryContent> {
  [path: string]: T;
}

/** Files by path, where an object is a directory. An entry may also be heapfs's `file()`, `directory()` or `symlink()`. */
export interface NestedDirectoryJSON<T extends DirectoryContent = DirectoryContent> {
  [path: string]: T | EntrySpec | NestedDirectoryJSON;
}

/** Linux's limit. It also ends the walk of an object that holds itself. */
const MAX_PATH_LENGTH = 4096;
const READ = openOptions({ read: true });

/**
 * Adds the files of either shape. Whatever is not content is a directory.
 * @internal
 */
export function loadJSON(disk: FileSystem, json: unknown, cwd: unknown, shape: 'flat' | 'nested'): void {
  const method = shape === 'flat' ? 'fromJSON()' : 'fromNestedJSON()';
  if (typeof json !== 'object') throw illegalArgument(`${method}: json`, 'an object of files by path', json);
  if (typeof cwd !== 'string') throw illegalArgument(`${method}: cwd`, 'a string', cwd);

  const files: Record<string, FileTreeEntry> = {};
  // An array and not the call stack, and in reverse, so that entries are made in the order in which they are written.
  const pending = Object.entries<unknown>({ ...json }).reverse();
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [key, value] = entry;
    const path = disk.path.resolve(cwd, key);
    const isEntry = isContent(value) || isSpec(value);
    files[path] = isEntry ? (value as FileTreeEntry) : null;
    if (isEntry || shape === 'flat' || typeof value !== 'object') continue;
    if (path.length > MAX_PATH_LENGTH)
      throw illegalArgument(`${method}: each path`, `at most ${MAX_PATH_LENGTH} characters long`, path);
    for (const [name, child] of Object.entries<unknown>({ ...value }).reverse())
      pending.push([`${path}/${name}`, child]);
  }
  disk.load(files);
}

/**
 * The files and empty directories at or under `top`, oldest first in each directory. It follows no link below `top`.
 * It reads by primitives, since `fs` would take several times as long, and tests call `toJSON` all the time.
 * @internal
 */
export function* entriesUnder(
  disk: FileSystem,
  top: PathLike,
  isRelative: boolean,
): Generator<[path: string, content: Buffer | null]> {
  const { sync } = disk.processState;
  const provider = disk.memoryProvider('toJSON()').inspect();
  const start = provider.realPath(sync.path(top), true);
  if (start instanceof Failure) return;
  const keyStart = isRelative && start !== '/' ? start.length + 1 : 0;
  const entryAt = (path: string): [string, Attributes] => [path, sync.check(provider.stat(path, false), 'lstat', path)];

  const pending = [entryAt(start)];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [path, { kind, size }] = entry;
    const key = nameToText(path.slice(keyStart));
    if (kind === 'file') {
      const [file, bytes] = [sync.check(provider.open(path, READ, 0), 'open', path), Buffer.allocUnsafe(size)];
      const length = sync.check(file.read(bytes, 0), 'read');
      file.close();
      yield [key, bytes.subarray(0, length)];
    } else if (kind === 'directory') {
      const parent = path === '/' ? '' : path;
      const children = sync.check(provider.list(path), 'scandir', path).map(({ name }) => entryAt(`${parent}/${name}`));
      if (children.length === 0 && parent !== '' && key !== '') yield [key, null];
      for (const child of children.sort(([, a], [, b]) => b.inode - a.inode)) pending.push(child);
    }
  }
}
