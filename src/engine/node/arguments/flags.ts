import type { Platform } from '../../platform/platform';
import { openOptions, type OpenOptions } from '../../provider/provider';
import { invalidValue } from '../errors/coded-errors';
import { checkInteger, MAX_INT32 } from './checks';

export const READ_ONLY = openOptions({ read: true });

/** The flags that Node knows by name, such as `wx+`. */
const NAMED = /^(?:r|rs|sr|w|wx|xw|a|ax|xa|as|sa)\+?$/;

const byName = new Map<unknown, OpenOptions>([['r', READ_ONLY]]);

function readName(name: string): OpenOptions {
  const has = (letter: string): boolean => name.includes(letter);
  return openOptions({
    read: has('r') || has('+'),
    write: !has('r') || has('+'),
    append: has('a'),
    create: !has('r'),
    exclusive: has('x'),
    truncate: has('w'),
    synchronous: has('s'),
    special: has('w') ? { overwrites: true } : undefined,
  });
}

/** A number means what the platform's `constants` say, and only there. */
export function checkFlags(flags: unknown, platform: Platform, name = 'flags'): OpenOptions {
  const named = byName.get(flags ?? 'r');
  if (named) return named;
  if (typeof flags === 'string' && NAMED.test(flags)) return byName.set(flags, readName(flags)).get(flags)!;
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
