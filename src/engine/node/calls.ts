import type { Options } from './arguments/checks';
import { cp } from './cp/cp';
import { opendir } from './dir';
import { late, type CallbackShape, type CallBody } from './forms';
import { chmod, chown, fchmod, fchown, futimes, lchmod, lchown, lutimes, utimes } from './operations/attributes';
import { copyFile } from './operations/copy-file';
import { checkLength, close, fdatasync, fsync, ftruncate, open, truncate } from './operations/descriptors';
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
import { NODE } from '../../runtime/node-version';

type Calls = Readonly<Record<string, readonly [CallBody, CallbackShape]>>;

const withBuffer: CallbackShape['results'] = (count: number | undefined, [, buffer]) => [count ?? 0, buffer];

const ofRead: CallbackShape['results'] = (result: ReadResult | undefined, [, target]) => [
  result?.bytesRead ?? 0,
  result?.buffer ?? (ArrayBuffer.isView(target) ? target : (target as Options | undefined)?.buffer),
];

function callsBackAtOnce([, options]: unknown[]): boolean {
  return NODE.recursiveReaddirCallsBackAtOnce && (options as Options | null | undefined)?.recursive === true;
}

function placeInWrite(args: unknown[]): number {
  if (ArrayBuffer.isView(args[1])) return [5, 4, 3].find((place) => args[place]) ?? 2;
  return [4, 2].find((place) => typeof args[place] === 'function') ?? 3;
}

/** The calls that take a path, and have a sync, a callback and a promise form. */
export const PATH_CALLS: Calls = {
  access: [access, { at: 2, optional: 1, checkedLast: true }],
  appendFile: [appendFile, { at: 3, optional: 1, blamesLastGiven: true }],
  chmod: [late(() => chmod), { at: 2, checkedLast: true }],
  chown: [late(() => chown), { at: 3 }],
  copyFile: [late(() => copyFile), { at: 3, optional: 1, checkedLast: true }],
  cp: [late(() => cp), { at: 3, optional: 1, alwaysHasResult: true }],
  lchmod: [late(() => lchmod), { at: 2 }],
  lchown: [late(() => lchown), { at: 3 }],
  link: [link, { at: 2 }],
  lstat: [lstat, { at: 2, optional: 1 }],
  lutimes: [late(() => lutimes), { at: 3 }],
  mkdir: [mkdir, { at: 2, optional: 1 }],
  mkdtemp: [late(() => mkdtemp), { at: 2, optional: 1 }],
  open: [open, { at: 3, optional: 2, checkedLast: true }],
  opendir: [late(() => opendir), { at: 2, optional: 1, label: 'callback' }],
  readdir: [readdir, { at: 2, optional: 1, isImmediate: callsBackAtOnce }],
  readFile: [readFile, { at: 2, optional: 1, blamesLastGiven: true }],
  readlink: [readlink, { at: 2, optional: 1 }],
  realpath: [late(() => realpath), { at: 2, optional: 1 }],
  rename: [rename, { at: 2 }],
  rm: [late(() => rm), { at: 2, optional: 1, checkedLast: true }],
  rmdir: [late(() => rmdir), { at: 2, optional: 1, checkedLast: !NODE.rmdirTakesRecursive }],
  stat: [stat, { at: 2, optional: 1 }],
  statfs: [statfs, { at: 2, optional: 1 }],
  symlink: [
    symlink,
    { at: (args) => (NODE.symlinkTakesLastAsCallback ? Math.max(0, args.length - 1) : args[3] === undefined ? 2 : 3) },
  ],
  truncate: [truncate, { at: 2, optional: 1 }],
  unlink: [unlink, { at: 1 }],
  utimes: [late(() => utimes), { at: 3 }],
  writeFile: [writeFile, { at: 3, optional: 1, blamesLastGiven: true }],
};

/** The calls that take a descriptor. Their promise forms are the methods of `FileHandle`. */
export const DESCRIPTOR_CALLS: Calls = {
  close: [close, { at: 1 }],
  fchmod: [late(() => fchmod), { at: 2 }],
  fchown: [late(() => fchown), { at: 3 }],
  fdatasync: [fdatasync, { at: 1 }],
  fstat: [fstat, { at: 2, optional: 1 }],
  fsync: [fsync, { at: 1 }],
  ftruncate: [ftruncate, { at: 2, optional: 1, checkBefore: ([, length]) => checkLength(length) }],
  futimes: [late(() => futimes), { at: 3 }],
  read: [
    read,
    { at: (args) => (args.length > 4 ? 5 : Math.max(1, args.length - 1)), checkedLast: true, results: ofRead },
  ],
  readv: [readv, { at: 3, optional: 1, checkedLast: true, blamesLastGiven: true, results: withBuffer }],
  write: [write, { at: placeInWrite, checkedLast: true, results: withBuffer }],
  writev: [writev, { at: 3, optional: 1, checkedLast: true, blamesLastGiven: true, results: withBuffer }],
};
