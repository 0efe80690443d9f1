import { types } from '../../../runtime/values';
import { illegalArgument, requireInteger, requireOneOf, requireOptions } from '../../errors/illegal-argument';
import { MAX_ID } from '../../config/user';
import type { LinkType } from '../../provider/provider';
import type { FileSystem } from '../file-system';

/**
 * Files to create, by path. A key may hold several names, and is relative to the key above it, or at the top to
 * the working directory. An object, `null`, or a key that ends in a separator is a directory.
 */
export interface FileTree {
  readonly [path: string]: FileTreeEntry;
}

/** What a key of a file tree can hold. */
export type FileTreeEntry = FileContent | FileTree | EntrySpec | null;

/** Text, which is stored as UTF-8, or bytes. */
export type FileContent = string | ArrayBufferView | ArrayBuffer;

/** What is left out is as for a file that the user has just made. Times are dates, or milliseconds since 1970. */
export interface EntryOptions {
  /** The permission bits, exactly: the umask does not apply. */
  readonly mode?: number;
  readonly uid?: number;
  readonly gid?: number;
  readonly atime?: Date | number;
  readonly mtime?: Date | number;
  readonly birthtime?: Date | number;
}

/** The argument of `file()`. */
export interface FileOptions extends EntryOptions {
  /** Empty by default. */
  readonly content?: FileContent;
}

/** The argument of `directory()`. */
export interface DirectoryOptions extends EntryOptions {
  readonly files?: FileTree;
}

/** The second argument of `symlink()`. */
export interface SymlinkOptions extends Omit<EntryOptions, 'mode'> {
  /** Matters on Windows only. By default `dir` if the target is a directory once the whole tree is there. */
  readonly type?: LinkType;
}

/** Registered, so that an entry made by one copy of heapfs is known to another, as after `jest.resetModules()`. */
const SPEC: unique symbol = Symbol.for('heapfs.entry');

/** An entry with attributes, from `file()`, `directory()` or `symlink()`, or one from `real()`. */
export type EntrySpec = { readonly [SPEC]: true } & (
  | ({ readonly kind: 'file' } & FileOptions)
  | ({ readonly kind: 'directory' } & DirectoryOptions)
  | ({ readonly kind: 'symlink'; readonly target: string } & SymlinkOptions)
);

/**
 * A file or directory of the real disk, from `real()` of `heapfs/host`.
 * @internal
 */
export interface RealEntry {
  readonly kind: 'real';
  readonly path: string;
  readonly mountAt: (fileSystem: FileSystem, at: string) => void;
}

/** @internal */
export function realEntry(path: string, mountAt: RealEntry['mountAt']): EntrySpec {
  // Programs only pass it on, and one that switches over the kinds of `EntrySpec` must go on compiling.
  return { [SPEC]: true, kind: 'real', path, mountAt } as unknown as EntrySpec;
}

const TIMES = ['atime', 'mtime', 'birthtime'] as const;

/**
 * A file with attributes, for a file tree.
 * @throws `IllegalArgumentException` if an option is unknown or has a wrong value.
 * @example
 * disk.load({ 'run.sh': file({ content: 'echo', mode: 0o755 }) });
 * assert.equal(disk.fs.statSync('run.sh').mode & 0o777, 0o755);
 */
export function file(options: FileOptions = {}): EntrySpec {
  checkOptions('file()', options, ['content', 'mode']);
  if (options.content !== undefined && !isContent(options.content)) {
    throw illegalArgument('file(): content', 'a string or bytes', options.content);
  }
  return { ...options, [SPEC]: true, kind: 'file' };
}

/**
 * A directory with attributes, for a file tree. They are set after its files are in it.
 * @throws `IllegalArgumentException` if an option is unknown or has a wrong value.
 * @example
 * disk.load({ locked: directory({ mode: 0o555, files: { 'a.txt': 'text' } }) });
 * assert.throws(() => disk.fs.unlinkSync('locked/a.txt'), { code: 'EACCES' });
 */
export function directory(options: DirectoryOptions = {}): EntrySpec {
  checkOptions('directory()', options, ['files', 'mode']);
  if (options.files !== undefined && !isTree(options.files)) {
    throw illegalArgument('directory(): files', 'a plain object of files by path', options.files);
  }
  return { ...options, [SPEC]: true, kind: 'directory' };
}

/**
 * A symbolic link, for a file tree. A relative target starts at the link's directory, and need not exist.
 * @throws `IllegalArgumentException` if the target is empty, or an option is wrong.
 * @example
 * disk.load({ 'v2/a.txt': 'text', latest: symlink('v2') });
 * assert.equal(disk.fs.readFileSync('latest/a.txt', 'utf8'), 'text');
 */
export function symlink(target: string, options: SymlinkOptions = {}): EntrySpec {
  if (typeof target !== 'string' || !/^[^\0]+$/.test(target))
    throw illegalArgument('symlink(): target', 'a path', target);
  checkOptions('symlink()', options, ['type']);
  if (options.type !== undefined) requireOneOf('symlink(): type', options.type, ['file', 'dir', 'junction']);
  return { ...options, [SPEC]: true, kind: 'symlink', target };
}

/** @internal */
export function isSpec(value: unknown): value is EntrySpec | (RealEntry & { readonly [SPEC]: true }) {
  return typeof value === 'object' && value !== null && SPEC in value;
}

/** @internal */
export function isContent(value: unknown): value is FileContent {
  return typeof value === 'string' || ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value);
}

/**
 * A plain object, from any realm.
 * @internal
 */
export function isTree(value: unknown): value is FileTree {
  if (typeof value !== 'object' || value === null || isSpec(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function checkOptions(owner: string, options: EntryOptions, own: readonly string[]): void {
  requireOptions(owner, options, [...own, 'uid', 'gid', ...TIMES]);
  if (options.mode !== undefined) requireInteger(`${owner}: mode`, options.mode, 0, 0o7777);
  for (const id of ['uid', 'gid'] as const)
    if (options[id] !== undefined) requireInteger(`${owner}: ${id}`, options[id], 0, MAX_ID);
  for (const name of TIMES) {
    const time = options[name];
    if (time === undefined || Number.isFinite(types.isDate(time) ? time.getTime() : time)) continue;
    throw illegalArgument(`${owner}: ${name}`, 'a valid Date or a number of milliseconds', time);
  }
}
