// What libuv does to flags and times on their way to Windows.
import { COMMON_CONSTANTS } from './constants';
import type { SpecialOpening } from './platform';

export const WINDOWS_CONSTANTS = {
  ...COMMON_CONSTANTS,
  O_APPEND: 0x8,
  O_CREAT: 0x100,
  O_TRUNC: 0x200,
  O_EXCL: 0x400,
  UV_FS_O_FILEMAP: 0x20000000,
} as const;

/** libuv takes these two, though `fs.constants` does not name them. */
const O_TEMPORARY = 0x40;
const O_EXLOCK = 0x10000000;

/** From 1601 to 1970, in steps of 100 ns. */
const TICKS_BEFORE_1970 = 116_444_736_000_000_000n;

export function readOpenFlags(flags: number): SpecialOpening {
  const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, UV_FS_O_FILEMAP } = WINDOWS_CONSTANTS;
  const hasAll = (bits: number): boolean => (flags & bits) === bits;
  return {
    // To truncate without creating, Windows wants a right that libuv never asks for.
    isInvalid: hasAll(O_WRONLY | O_RDWR) || (hasAll(O_TRUNC) && !hasAll(O_CREAT)),
    overwrites: hasAll(O_CREAT | O_TRUNC),
    sharesNothing: hasAll(O_EXLOCK),
    isTemporary: hasAll(O_TEMPORARY),
    isMapped: hasAll(UV_FS_O_FILEMAP),
  };
}

/** The sum is a double, which today holds only every 16th step. */
export function convertTime(seconds: number): bigint {
  return (BigInt(Math.trunc(seconds * 1e7 + Number(TICKS_BEFORE_1970))) - TICKS_BEFORE_1970) * 100n;
}
