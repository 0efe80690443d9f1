import type { Platform } from '../../platform/platform';
import { openOptions, type OpenOptions } from '../../provider/provider';
import { invalidValue } from '../errors/coded-errors';
import { checkInteger, MAX_INT32 } from './checks';

export const READ_ONLY = openOptions({ read: true });

const W = { write: true, create: true, truncate: true, special: { overwrites: true } };
const A = { write: true, create: true, append: true };

const BY_NAME = new Map<unknown, OpenOptions>(
  Object.entries({
    r: READ_ONLY,
    'rs sr': { read: true, synchronous: true },
    'r+': { read: true, write: true },
    'rs+ sr+': { read: true, write: true, synchronous: true },
    w: W,
    'wx xw': { ...W, exclusive: true },
    'w+': { ...W, read: true },
    'wx+ xw+': { ...W, read: true, exclusive: true },
    a: A,
    'as sa': { ...A, synchronous: true },
    'ax xa': { ...A, exclusive: true },
    'a+': { ...A, read: true },
    'as+ sa+': { ...A, read: true, synchronous: true },
    'ax+ xa+': { ...A, read: true, exclusive: true },
  }).flatMap(([names, options]) => names.split(' ').map((name) => [name, openOptions(options)] as const)),
);

/** A number means what the platform's `constants` say, and only there. */
export function checkFlags(flags: unknown, platform: Platform, name = 'flags'): OpenOptions {
  const named = BY_NAME.get(flags ?? 'r');
  if (named) return named;
  if (typeof flags !== 'number') throw invalidValue('flags', flags);
  checkInteger(flags, name, -MAX_INT32 - 1, MAX_INT32);
  const { constants, libuv } = platform;
  const has = (constant: string): boolean => (flags & (constants[constant] ?? 0)) !== 0;
  const access = flags & 3;
  return openOptions({
    read: access === constants.O_RDONLY || access === constants.O_RDWR,
    write: access === constants.O_WRONLY || access === constants.O_RDWR,
    append: has('O_APPEND'),
    create: has('O_CREAT'),
    exclusive: has('O_EXCL'),
    truncate: has('O_TRUNC'),
    directory: has('O_DIRECTORY'),
    link: has('O_SYMLINK') ? 'open' : has('O_NOFOLLOW') ? 'refuse' : 'follow',
    keepAccessTime: has('O_NOATIME'),
    synchronous: has('O_SYNC') || has('O_DSYNC'),
    special: libuv.readOpenFlags?.(flags),
  });
}
