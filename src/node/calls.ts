import { isView } from './arguments/bytes';
import type { Options } from './arguments/checks';
import { opendir } from './dir';
import type { CallbackShape, Operation } from './forms';
import { chmod, chown, fchmod, fchown, futimes, lchmod, lchown, lutimes, utimes } from './operations/attributes';
import { copyFile } from './operations/copy-file';
import { close, fdatasync, fsync, ftruncate, open, truncate } from './operations/descriptors';
import { mkdir } from './operations/mkdir';
import { mkdtemp } from './operations/mkdtemp';
import { link, readlink, rename, symlink, unlink } from './operations/names';
import { read, readv, type ReadResult } from './operations/read';
import { readFile } from './operations/read-file';
import { readdir } from './operations/readdir';
import { realpath } from './operations/realpath';
import { rm, rmdir } from './operations/rm';
import { access, fstat, lstat, stat, statfs } from './operations/status';
import { write, writev } from './operations/write';
import { appendFile, writeFile } from './operations/write-file';

export interface CallEntry extends CallbackShape {
  readonly name: string;
  readonly syncName: string;
  readonly operation: Operation;
}

const withBuffer: CallbackShape['results'] = (count: number | undefined, [, buffer]) => [count ?? 0, buffer];

const ofRead: CallbackShape['results'] = (result: ReadResult | undefined, [, target]) => [
  result?.bytesRead ?? 0,
  result?.buffer ?? (isView(target) ? target : (target as Options | undefined)?.buffer),
];

function entries(table: Record<string, [Operation, CallbackShape]>): readonly CallEntry[] {
  return Object.entries(table).map(([name, [operation, shape]]) => ({
    name,
    syncName: `${name}Sync`,
    operation,
    ...shape,
  }));
}

/** The calls that take a path, and have a sync, a callback and a promise form. */
export const PATH_CALLS = entries({
  access: [access, { at: 2, optional: 1, checkedLast: true }],
  appendFile: [appendFile, { at: 3, optional: 1, blamesLastGiven: true }],
  chmod: [chmod, { at: 2, checkedLast: true }],
  chown: [chown, { at: 3 }],
  copyFile: [copyFile, { at: 3, optional: 1, checkedLast: true }],
  lchmod: [lchmod, { at: 2 }],
  lchown: [lchown, { at: 3 }],
  link: [link, { at: 2 }],
  lstat: [lstat, { at: 2, optional: 1 }],
  lutimes: [lutimes, { at: 3 }],
  mkdir: [mkdir, { at: 2, optional: 1 }],
  mkdtemp: [mkdtemp, { at: 2, optional: 1 }],
  open: [open, { at: 3, optional: 2, checkedLast: true }],
  opendir: [opendir, { at: 2, optional: 1 }],
  readdir: [readdir, { at: 2, optional: 1 }],
  readFile: [readFile, { at: 2, optional: 1, blamesLastGiven: true }],
  readlink: [readlink, { at: 2, optional: 1 }],
  realpath: [realpath, { at: 2, optional: 1 }],
  rename: [rename, { at: 2 }],
  rm: [rm, { at: 2, optional: 1, checkedLast: true }],
  rmdir: [rmdir, { at: 2, optional: 1 }],
  stat: [stat, { at: 2, optional: 1 }],
  statfs: [statfs, { at: 2, optional: 1 }],
  symlink: [symlink, { at: 3, optional: 1, blamesLastGiven: true }],
  truncate: [truncate, { at: 2, optional: 1 }],
  unlink: [unlink, { at: 1 }],
  utimes: [utimes, { at: 3 }],
  writeFile: [writeFile, { at: 3, optional: 1, blamesLastGiven: true }],
});

/** The calls that take a descriptor. Their promise forms are the methods of `FileHandle`. */
export const DESCRIPTOR_CALLS = entries({
  close: [close, { at: 1 }],
  fchmod: [fchmod, { at: 2 }],
  fchown: [fchown, { at: 3 }],
  fdatasync: [fdatasync, { at: 1 }],
  fstat: [fstat, { at: 2, optional: 1 }],
  fsync: [fsync, { at: 1 }],
  ftruncate: [ftruncate, { at: 2, optional: 1 }],
  futimes: [futimes, { at: 3 }],
  read: [read, { at: 5, optional: 4, checkedLast: true, results: ofRead }],
  readv: [readv, { at: 3, optional: 1, checkedLast: true, blamesLastGiven: true, results: withBuffer }],
  write: [write, { at: 5, optional: 3, checkedLast: true, blamesLastGiven: true, results: withBuffer }],
  writev: [writev, { at: 3, optional: 1, checkedLast: true, blamesLastGiven: true, results: withBuffer }],
});
