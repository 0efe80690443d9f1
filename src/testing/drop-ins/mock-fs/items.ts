import { illegalArgument, quote } from '../../../engine/errors/illegal-argument';
import type { FileSystem } from '../../../engine/file-system/file-system';
import * as trees from '../../../engine/file-system/trees/file-tree';
import type { EntrySpec, FileTreeEntry } from '../../../engine/file-system/trees/file-tree';

/** What a file, a directory and a link can all be given. */
export interface ItemOptions {
  /** The permission bits. By default `0o666`, and `0o777` for a directory. */
  mode?: number | undefined;
  uid?: number | undefined;
  gid?: number | undefined;
  atime?: Date | undefined;
  ctime?: Date | undefined;
  mtime?: Date | undefined;
  birthtime?: Date | undefined;
}

/** The argument of `mock.file()`. */
export interface FileOptions extends ItemOptions {
  content?: string | Uint8Array | undefined;
}

/** The argument of `mock.directory()`. */
export interface DirectoryOptions extends ItemOptions {
  items?: DirectoryItems | undefined;
}

/** The argument of `mock.symlink()`. */
export interface SymlinkOptions extends ItemOptions {
  /** What the link leads to. */
  path: string;
}

/** Files by path. An object is a directory. */
export interface DirectoryItems {
  [path: string]: string | Uint8Array | Item | EntrySpec | DirectoryItems | null;
}

/** Registered, so that an item outlives `jest.resetModules()`. */
const ITEM: unique symbol = Symbol.for('heapfs.mockFsItem');

/** What `mock.file()`, `mock.directory()` and `mock.symlink()` give. */
export interface Item {
  readonly [ITEM]: {
    readonly entry: EntrySpec;
    readonly items: DirectoryItems | undefined;
    readonly ctime: Date | undefined;
  };
}

/** Linux's limit. It also ends the walk of an object that holds itself. */
const MAX_PATH_LENGTH = 4096;

/**
 * A file with attributes.
 * @throws `IllegalArgumentException` if an attribute has a wrong value.
 * @example
 * import assert from 'node:assert/strict';
 * import fs from 'node:fs';
 * import mock from 'heapfs/mock-fs';
 *
 * mock({ 'run.sh': mock.file({ content: 'echo', mode: 0o755 }) });
 * assert.equal(fs.statSync('run.sh').mode & 0o777, 0o755);
 * mock.restore();
 */
export function file(options: FileOptions = {}): Item {
  return itemOf(trees.file({ ...attributesOf('file', options), content: options.content ?? '' }), options);
}

/**
 * A directory with attributes.
 * @throws `IllegalArgumentException` if an attribute has a wrong value.
 * @example
 * import assert from 'node:assert/strict';
 * import fs from 'node:fs';
 * import mock from 'heapfs/mock-fs';
 *
 * mock({ keys: mock.directory({ mode: 0o700, items: { 'id.pem': 'secret' } }) });
 * assert.deepEqual(fs.readdirSync('keys'), ['id.pem']);
 * mock.restore();
 */
export function directory(options: DirectoryOptions = {}): Item {
  return itemOf(trees.directory(attributesOf('directory', options)), options, options.items);
}

/**
 * A symbolic link.
 * @throws `IllegalArgumentException` if `path` is not a string, or an attribute has a wrong value.
 * @example
 * import assert from 'node:assert/strict';
 * import fs from 'node:fs';
 * import mock from 'heapfs/mock-fs';
 *
 * mock({ 'v1.txt': 'text', latest: mock.symlink({ path: 'v1.txt' }) });
 * assert.equal(fs.readFileSync('latest', 'utf8'), 'text');
 * mock.restore();
 */
export function symlink(options: SymlinkOptions): Item {
  const attributes = Object.entries(attributesOf('symlink', options)).filter(([name]) => name !== 'mode');
  if (typeof options.path !== 'string') throw illegalArgument('mock.symlink(): path', 'a string', options.path);
  return itemOf(trees.symlink(options.path, Object.fromEntries(attributes)), options);
}

function itemOf(entry: EntrySpec, { ctime }: ItemOptions, items?: DirectoryItems): Item {
  if (ctime !== undefined && !Number.isFinite(Number(ctime))) throw illegalArgument('ctime', 'a valid Date', ctime);
  return { [ITEM]: { entry, items, ctime } };
}

/** Like mock-fs, it passes over other names, and over the bits for the kind of file. So a `Stats` can be spread in. */
function attributesOf(maker: string, options: ItemOptions): trees.EntryOptions {
  if (Object(options) !== options) throw illegalArgument(`mock.${maker}(): the argument`, 'an object', options);
  const { mode, uid, gid, atime, mtime, birthtime } = options;
  const all = { mode: typeof mode === 'number' ? mode & 0o7777 : mode, uid, gid, atime, mtime, birthtime };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/**
 * Adds the items to a file system.
 * @param cwd Where relative paths start. It need not exist.
 * @returns The paths that ask for a change time, which no call can set.
 * @internal
 */
export function loadItems(disk: FileSystem, config: DirectoryItems, cwd: string): Map<string, Date> {
  const { path } = disk;
  const files: Record<string, FileTreeEntry> = {};
  const changeTimes = new Map<string, Date>();
  const pending = Object.entries<unknown>(config)
    .map(([key, value]) => ({ at: path.resolve(cwd, key), value }))
    .reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { at, value } = next;
    if (at.length > MAX_PATH_LENGTH)
      throw illegalArgument('mock(): each path', `at most ${MAX_PATH_LENGTH} characters long`, at);
    const { entry, items, ctime } = partsOf(at, value);
    // A plain object adds to a directory that another key has described.
    if (at in files && !(isDirectory(entry) && isDirectory(files[at])))
      throw illegalArgument('mock(): each path', 'given once', at);
    files[at] = entry ?? files[at] ?? null;
    if (ctime !== undefined) changeTimes.set(at, ctime);
    for (const [name, child] of Object.entries<unknown>({ ...items }).reverse())
      pending.push({ at: path.join(at, name), value: child });
  }
  disk.load(files);
  return changeTimes;
}

function partsOf(
  path: string,
  value: unknown,
): { entry: FileTreeEntry; items?: object | null | undefined; ctime?: Date | undefined } {
  if (trees.isContent(value) || trees.isSpec(value)) return { entry: value as FileTreeEntry };
  if (typeof value === 'object') return value && ITEM in value ? (value as Item)[ITEM] : { entry: null, items: value };
  const allowed = 'text, bytes, an object, or a result of mock.file(), directory(), symlink() or load()';
  throw illegalArgument(`mock(): ${quote(path)}`, allowed, value);
}

function isDirectory(entry: FileTreeEntry | undefined): boolean {
  return entry === null || (trees.isSpec(entry) && entry.kind === 'directory');
}
