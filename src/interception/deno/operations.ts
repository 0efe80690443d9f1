// Deno's file calls, each written once on top of `node:fs`.
import { types } from 'node:util';
import type { FsModule } from '../../engine/node/fs-module';
import type { Target } from '../target';
import { invalidInput } from './deno-errors';
import { fileInfoOf } from './file-info';
import { MemoryFile, type Time } from './memory-file';

export interface Operation {
  /** The function of `node:fs` that does as much, by which the call is routed. */
  readonly like: string;
  /** What Deno calls it in an error's message. */
  readonly word: string;
  /** Whether its second argument is a path too. */
  readonly hasTwoPaths?: boolean;
  run(this: Target, fs: FsModule, ...args: never[]): unknown;
}

export interface OpenOptions {
  readonly read?: boolean;
  readonly write?: boolean;
  readonly append?: boolean;
  readonly truncate?: boolean;
  readonly create?: boolean;
  readonly createNew?: boolean;
  readonly mode?: number;
}

export type WriteOptions = Pick<OpenOptions, 'append' | 'create' | 'createNew' | 'mode'>;

export interface TemporaryOptions {
  readonly dir?: string;
  readonly prefix?: string;
  readonly suffix?: string;
}

/** By the name of the asynchronous form. */
export const OPERATIONS: Readonly<Record<string, Operation>> = {
  readFile: { like: 'readFile', word: 'readfile', run: (fs, path: string) => new Uint8Array(fs.readFileSync(path)) },
  readTextFile: { like: 'readFile', word: 'readfile', run: (fs, path: string) => fs.readFileSync(path, 'utf8') },
  writeFile: {
    like: 'writeFile',
    word: 'writefile',
    run(fs, path: string, bytes: unknown, options?: WriteOptions) {
      if (!types.isUint8Array(bytes)) throw new TypeError(`expected type \`Uint8Array\`, got \`${typeof bytes}\``);
      writeFile(fs, path, bytes, options);
    },
  },
  writeTextFile: {
    like: 'writeFile',
    word: 'writefile',
    run: (fs, path: string, text: unknown = '', options?: WriteOptions) => writeFile(fs, path, String(text), options),
  },
  open: { like: 'open', word: 'open', run: open },
  create: {
    like: 'writeFile',
    word: 'open',
    run(fs, path: string) {
      return open.call(this, fs, path, { read: true, write: true, truncate: true, create: true });
    },
  },
  stat: { like: 'stat', word: 'stat', run: (fs, path: string) => fileInfoOf(fs.statSync(path)) },
  lstat: { like: 'lstat', word: 'lstat', run: (fs, path: string) => fileInfoOf(fs.lstatSync(path)) },
  readDir: { like: 'readdir', word: 'readdir', run: readDirectory },
  readLink: { like: 'readlink', word: 'readlink', run: (fs, path: string) => fs.readlinkSync(path) },
  realPath: { like: 'realpath', word: 'realpath', run: (fs, path: string) => fs.realpathSync.native(path) },
  mkdir: { like: 'mkdir', word: 'mkdir', run: makeDirectory },
  remove: { like: 'rm', word: 'remove', run: remove },
  truncate: { like: 'truncate', word: 'truncate', run: truncate },
  chmod: { like: 'chmod', word: 'chmod', run: (fs, path: string, mode: number) => fs.chmodSync(path, mode & 0o7777) },
  chown: {
    like: 'chown',
    word: 'chown',
    run: (fs, path: string, uid: number | null, gid: number | null) => fs.chownSync(path, uid ?? -1, gid ?? -1),
  },
  utime: {
    like: 'utimes',
    word: 'utime',
    run: (fs, path: string, atime: Time, mtime: Time) => fs.utimesSync(path, atime, mtime),
  },
  rename: {
    like: 'rename',
    word: 'rename',
    hasTwoPaths: true,
    run: (fs, from: string, to: string) => fs.renameSync(from, to),
  },
  link: { like: 'link', word: 'link', hasTwoPaths: true, run: (fs, from: string, to: string) => fs.linkSync(from, to) },
  symlink: {
    like: 'symlink',
    word: 'symlink',
    hasTwoPaths: true,
    run: (fs, destination: string, path: string, options?: { type?: 'file' | 'dir' | 'junction' }) =>
      fs.symlinkSync(destination, path, options?.type),
  },
  copyFile: { like: 'copyFile', word: 'copy', hasTwoPaths: true, run: copyFile },
};

/** Opens a file as `Deno.writeFile` does. A mode is set even on a file that was there. */
export function openForWriting(fs: FsModule, path: string, options: WriteOptions = {}): number {
  const { append = false, create = true, createNew = false, mode } = options;
  const descriptor = fs.openSync(
    path,
    flagsOf(fs, { write: true, append, truncate: !append, create, createNew }),
    mode,
  );
  try {
    if (mode !== undefined) fs.fchmodSync(descriptor, mode & 0o777);
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
  return descriptor;
}

/** @returns Its path. */
export function makeTemporary(target: Target, fs: FsModule, isFile: boolean, options: TemporaryOptions): string {
  const { dir = target.directories.temporary, prefix = '', suffix = '' } = options;
  const { fileSystem } = target;
  const { sep } = fileSystem.path;
  const [bad] = /[\0/\\]/.exec(prefix + suffix) ?? [];
  if (bad !== undefined) throw new Error(`Invalid character in prefix or suffix: ${JSON.stringify(bad)}`);
  // The name is that of a directory which has just been made, so it follows the configuration's seed.
  const unique = fs.mkdtempSync((dir.endsWith(sep) ? dir : dir + sep) + prefix);
  if (!isFile && suffix === '') return unique;
  fs.rmdirSync(unique);
  if (isFile) fs.writeFileSync(unique + suffix, '', { flag: 'wx', mode: 0o600 });
  else fs.mkdirSync(unique + suffix, 0o700);
  return unique + suffix;
}

function writeFile(fs: FsModule, path: string, data: string | Uint8Array, options?: WriteOptions): void {
  const descriptor = openForWriting(fs, path, options);
  try {
    fs.writeFileSync(descriptor, data);
  } finally {
    fs.closeSync(descriptor);
  }
}

function open(this: Target, fs: FsModule, path: string, options: OpenOptions = { read: true }): MemoryFile {
  const { write, append = false, truncate, create, createNew, mode } = options;
  if (!Object.values(options).includes(true)) throw new Error("'options' requires at least one option to be true");
  if (truncate && !write) throw new Error("'truncate' option requires 'write' to be true");
  if ((create || createNew) && !write && !append)
    throw new Error("'create' or 'createNew' options require 'write' or 'append' to be true");
  if (append && truncate && !createNew)
    throw invalidInput('creating or truncating a file requires write or append access');
  return new MemoryFile(this.fileSystem.fs, fs.openSync(path, flagsOf(fs, options), mode), append);
}

function flagsOf({ constants }: FsModule, { read, write, append, truncate, create, createNew }: OpenOptions): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND, O_TRUNC, O_CREAT, O_EXCL } = constants;
  const access = !write && !append ? O_RDONLY : read ? O_RDWR : O_WRONLY;
  const creation = createNew ? O_CREAT | O_EXCL : (create ? O_CREAT : 0) | (truncate ? O_TRUNC : 0);
  return access | creation | (append ? O_APPEND : 0);
}

function readDirectory(fs: FsModule, path: string): Iterable<object> {
  const entries = fs.readdirSync(path, { withFileTypes: true }).map((entry) =>
    Object.assign(Object.create(null) as object, {
      name: entry.name,
      isFile: entry.isFile(),
      isDirectory: entry.isDirectory(),
      isSymlink: entry.isSymbolicLink(),
    }),
  );
  return entries.values();
}

function makeDirectory(fs: FsModule, path: string, options?: { recursive?: boolean; mode?: number }): void {
  // To Deno, a link that leads nowhere is in the way even then.
  const isBrokenLink = (): boolean => !fs.existsSync(path) && Boolean(fs.lstatSync(path, { throwIfNoEntry: false }));
  const recursive = Boolean(options?.recursive) && !isBrokenLink();
  fs.mkdirSync(path, { recursive, mode: (options?.mode ?? 0o777) & 0o777 });
}

/** Unlike Node, Deno refuses a symbolic link. */
function truncate(fs: FsModule, path: string, length = 0): void {
  const descriptor = fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NOFOLLOW);
  try {
    fs.ftruncateSync(descriptor, Math.max(length, 0));
  } finally {
    fs.closeSync(descriptor);
  }
}

function remove(fs: FsModule, path: string, options?: { recursive?: boolean }): void {
  if (!fs.lstatSync(path).isDirectory()) return fs.unlinkSync(path);
  // `fs.rm` would not tell the system's error on every version.
  const directories = [path];
  for (const directory of options?.recursive ? directories : []) {
    for (const entry of fs.readdirSync(directory, { withFileTypes: true })) {
      if (entry.isDirectory()) directories.push(`${directory}/${entry.name}`);
      else fs.unlinkSync(`${directory}/${entry.name}`);
    }
  }
  for (const directory of directories.reverse()) fs.rmdirSync(directory);
}

function copyFile(fs: FsModule, from: string, to: string): void {
  const source = fs.statSync(from);
  const destination = fs.existsSync(to) ? fs.statSync(to) : undefined;
  if (source.ino === destination?.ino && source.dev === destination.dev)
    throw invalidInput('Source and destination paths refer to the same file');
  if (source.isDirectory())
    throw invalidInput('the source path is neither a regular file nor a symlink to a regular file');
  fs.copyFileSync(from, to);
}
