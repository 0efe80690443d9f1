import type { PathLike } from 'node:fs';
import { illegalArgument } from '../../../engine/errors/illegal-argument';
import type { FileSystem } from '../../../engine/file-system/file-system';
import { isContent, isSpec, type EntrySpec, type FileTreeEntry } from '../../../engine/file-system/trees/file-tree';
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
const SEPARATOR = Buffer.from('/');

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
    files[path] = isEntry ? value : null;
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
 * @internal
 */
export function* entriesUnder(
  disk: FileSystem,
  top: PathLike,
  isRelative: boolean,
): Generator<[path: string, content: Buffer | null]> {
  const { fs } = disk;
  const start = realPathOf(fs, top);
  if (start === undefined) return;
  const hasRelativeKeys = isRelative && !start.equals(SEPARATOR);
  // Paths are bytes, since a name need not be UTF-8.
  const pending = [{ path: start, stats: fs.lstatSync(start) }];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { path, stats } = entry;
    const key = hasRelativeKeys ? disk.path.relative(String(start), String(path)) : String(path);
    if (stats.isFile()) yield [key, fs.readFileSync(path)];
    if (!stats.isDirectory()) continue;
    const isRoot = path.equals(SEPARATOR);
    const children = fs
      .readdirSync(path, 'buffer')
      .map((name) => Buffer.concat(isRoot ? [path, name] : [path, SEPARATOR, name]))
      .map((child) => ({ path: child, stats: fs.lstatSync(child) }));
    if (children.length === 0 && !isRoot && key !== '') yield [key, null];
    for (const child of children.sort((a, b) => b.stats.ino - a.stats.ino)) pending.push(child);
  }
}

function realPathOf(fs: FileSystem['fs'], path: PathLike): Buffer<ArrayBuffer> | undefined {
  try {
    // Alone, `realpath` takes the working directory for granted.
    fs.accessSync(path);
    return fs.realpathSync.native(path, 'buffer');
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
