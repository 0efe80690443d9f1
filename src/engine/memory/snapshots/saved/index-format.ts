import { MAX_ID } from '../../../config/user';
import type { PlatformName } from '../../../platform/platform';
import type { LinkType } from '../../../provider/provider';
import { NULL_DEVICE } from '../../tree/tree';
import { damaged } from './envelope';

/** The JSON index of a saved state, in format version 1. docs/snapshots.md describes each field. */
export interface SavedIndex {
  readonly platform: PlatformName;
  readonly umask: number;
  /** The first has the number `FIRST_ROOT`, and each further one the next. */
  readonly roots: readonly string[];
  readonly workingDirectory: number;
  readonly workingPaths: readonly (readonly [root: string, path: string])[];
  readonly inodes: readonly SavedInode[];
}

export type SavedInode = SavedAttributes &
  (
    | { readonly kind: 'directory'; readonly entries: readonly (readonly [name: string, number: number])[] }
    | { readonly kind: 'file'; readonly size: number; readonly extents: readonly Extent[] }
    | { readonly kind: 'link'; readonly target: string; readonly type: LinkType; readonly system?: boolean | undefined }
  );

export type Extent = readonly [position: number, length: number];

export interface SavedAttributes {
  readonly number: number;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  /** Nanoseconds since 1970, in digits. */
  readonly times: readonly [accessed: string, modified: string, changed: string, born: string];
  readonly attributes?: readonly (readonly [name: string, value: unknown])[];
  readonly streams?: number;
}

export const FIRST_ROOT = NULL_DEVICE + 1;
/** Leaves room for the inodes that are made afterwards. */
const MAX_NUMBER = 2 ** 50;

type Test = (value: unknown) => boolean;

const upTo =
  (max: number): Test =>
  (value) =>
    Number.isInteger(value) && Number(value) >= 0 && Number(value) <= max;
const matching =
  (pattern: RegExp): Test =>
  (value) =>
    typeof value === 'string' && pattern.test(value);
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const tuple =
  (...tests: Test[]): Test =>
  (value) =>
    Array.isArray(value) && value.length === tests.length && tests.every((test, at) => test(value[at]));

const isText = matching(/^/);
const isPath = matching(/^[^\0]+$/);
const isNumber = upTo(MAX_NUMBER);
const isSize = upTo(Number.MAX_SAFE_INTEGER);
const isTime = matching(/^-?\d{1,25}$/);

const INDEX = {
  platform: matching(/^(linux|darwin|win32)$/),
  umask: upTo(0o777),
  roots: listOf(isPath),
  workingDirectory: isNumber,
  workingPaths: listOf(tuple(isText, isPath)),
  inodes: Array.isArray,
};

const INODE = {
  kind: matching(/^(directory|file|link)$/),
  number: isNumber,
  mode: upTo(0o7777),
  uid: upTo(MAX_ID),
  gid: upTo(MAX_ID),
  times: tuple(isTime, isTime, isTime, isTime),
  attributes: optional(listOf(tuple(isText, () => true))),
  streams: optional(isNumber),
};

const BY_KIND = {
  directory: { entries: listOf(tuple(matching(/^(?!\.\.?$)[^\0]+$/), isNumber)) },
  file: { size: isSize, extents: listOf(tuple(isSize, isSize)) },
  link: { target: isPath, type: matching(/^(file|dir|junction)$/), system: optional((value) => value === true) },
};

/** Refuses all but an index of one tree, whose extents account for `dataLength` bytes. */
export function checkIndex(value: unknown, dataLength: number): SavedIndex {
  const index = checkFields<SavedIndex>('the index', value, INDEX);
  let claimed = 0;
  for (const inode of index.inodes) {
    checkFields('an inode', inode, INODE);
    checkFields(`inode ${inode.number}`, inode, BY_KIND[inode.kind]);
    if (inode.kind !== 'file') continue;
    let end = 0;
    for (const [position, length] of inode.extents) {
      if (position < end || position + length > inode.size)
        throw damaged(`inode ${inode.number} has a misplaced extent`);
      end = position + length;
      claimed += length;
    }
  }
  if (claimed !== dataLength) throw damaged(`its files claim ${claimed} bytes, and it holds ${dataLength}`);
  checkShape(index);
  return index;
}

function checkFields<T>(owner: string, value: unknown, tests: Record<string, Test>): T {
  for (const [field, test] of Object.entries(tests)) {
    if (!test((value as Record<string, unknown> | null)?.[field])) throw damaged(`${owner} has no valid ${field}`);
  }
  // Each field has just been tested.
  return value as T;
}

/** Each inode is reached from a root, and each directory by one way only. */
function checkShape({ inodes, roots, workingDirectory }: SavedIndex): void {
  const byNumber = new Map(inodes.map((inode) => [inode.number, inode]));
  const reached = new Set<number>();
  const pending: { number: number; role: 'root' | 'entry' | 'streams' | 'stream' }[] = roots.map((_root, at) => ({
    number: FIRST_ROOT + at,
    role: 'root',
  }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { number, role } = next;
    const inode = byNumber.get(number);
    const kind = role === 'entry' ? inode?.kind : role === 'stream' ? 'file' : 'directory';
    if (!inode || inode.kind !== kind || number < FIRST_ROOT)
      throw damaged(`inode ${number} is missing, or of the wrong kind`);
    if (reached.has(number)) {
      if (inode.kind === 'directory' || role === 'stream') throw damaged(`inode ${number} is in two places`);
      continue;
    }
    reached.add(number);
    if (inode.streams !== undefined) {
      if (role === 'streams' || role === 'stream') throw damaged(`inode ${number} is a stream with streams`);
      pending.push({ number: inode.streams, role: 'streams' });
    }
    if (inode.kind !== 'directory') continue;
    for (const [, child] of inode.entries)
      pending.push({ number: child, role: role === 'streams' ? 'stream' : 'entry' });
  }
  if (reached.size !== inodes.length) throw damaged('it has inodes that no path leads to');
  if (byNumber.get(workingDirectory)?.kind !== 'directory') throw damaged('its working directory is missing');
}
