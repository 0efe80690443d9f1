import { Buffer } from 'node:buffer';
import { toMilliseconds, toNanoseconds, type Timestamp } from '../../../engine/provider/timestamp';
import { Extra, findField, newField } from './extra-fields';
import { pack, type Header } from './records';

interface Times {
  readonly modified: Timestamp;
  readonly accessed?: Timestamp;
  readonly born?: Timestamp;
}

export const TIME_FIELDS = [Extra.NTFS_TIMES, Extra.UNIX_TIMES, Extra.OLD_UNIX_TIMES];

/** NTFS counts steps of 100 ns from 1601. */
const NTFS_STEP = 100n;
const NTFS_STEPS_TO_1970 = 116_444_736_000_000_000n;
/** What starts the NTFS field: four reserved bytes, then the tag and the length of the three times. */
const NTFS_PREFIX = pack([4, 0], [2, 1], [2, 24]);
const HAS_MODIFIED = 1;
const DOS_YEARS = { first: 1980, last: 2107 };

/** The most exact times that the central directory holds. */
export function timesOf({ extra, dosTime }: Header): Times {
  return ntfsTimes(extra) ?? { modified: unixTime(extra, dosTime) ?? fromDosTime(dosTime) };
}

function ntfsTimes(extra: Buffer): Times | undefined {
  const field = findField(extra, Extra.NTFS_TIMES);
  if (field === undefined || field.length < 32 || field.readUInt16LE(4) !== 1) return undefined;
  const [modified, accessed, born] = [8, 16, 24].map((at) => {
    const steps = field.readBigInt64LE(at);
    return steps > 0n ? (steps - NTFS_STEPS_TO_1970) * NTFS_STEP : undefined;
  });
  return modified === undefined ? undefined : { modified, accessed, born };
}

/** A Unix time with its top bit set is before 1970 or after January 2038. The DOS year tells which. */
function unixTime(extra: Buffer, dosTime: number): number | undefined {
  const isLate = DOS_YEARS.first + (dosTime >>> 25) >= 2038;
  const timeAt = (bytes: Buffer, at: number): number =>
    (isLate ? bytes.readUInt32LE(at) : bytes.readInt32LE(at)) * 1000;
  const field = findField(extra, Extra.UNIX_TIMES);
  if (field && field.length >= 5 && field.readUInt8(0) & HAS_MODIFIED) return timeAt(field, 1);
  const old = findField(extra, Extra.OLD_UNIX_TIMES);
  return old && old.length >= 8 ? timeAt(old, 4) : undefined;
}

/** The extra fields that hold these times. The short one, in seconds, suffices for a modification time up to 2038. */
export function timeFields({ modified, accessed, born }: Times): Buffer {
  const seconds = Math.floor(toMilliseconds(modified) / 1000);
  const fitsUnixField = seconds === (seconds | 0);
  const fields = fitsUnixField ? [newField(Extra.UNIX_TIMES, pack([1, HAS_MODIFIED], [4, seconds >>> 0]))] : [];
  if (!fitsUnixField || (accessed ?? born) !== undefined) {
    const times = [modified, accessed ?? modified, born ?? modified];
    const steps = Buffer.alloc(24);
    times.forEach((time, index) =>
      steps.writeBigInt64LE(toNanoseconds(time) / NTFS_STEP + NTFS_STEPS_TO_1970, index * 8),
    );
    fields.push(newField(Extra.NTFS_TIMES, Buffer.concat([NTFS_PREFIX, steps])));
  }
  return Buffer.concat(fields);
}

/** A DOS time names no zone. Every tool takes it to be local. */
function fromDosTime(dosTime: number): number {
  const bits = (shift: number, count: number): number => (dosTime >>> shift) & ((1 << count) - 1);
  const [year, month, day] = [DOS_YEARS.first + bits(25, 7), bits(21, 4) || 1, bits(16, 5) || 1];
  return new Date(year, month - 1, day, bits(11, 5), bits(5, 6), bits(0, 5) * 2).getTime();
}

/** The nearest time that DOS can hold, in steps of two seconds. */
export function toDosTime(time: Timestamp): number {
  const earliest = new Date(DOS_YEARS.first, 0, 1).getTime();
  const latest = new Date(DOS_YEARS.last, 11, 31, 23, 59, 59).getTime();
  const local = new Date(Math.min(Math.max(toMilliseconds(time), earliest), latest));
  const date = ((local.getFullYear() - DOS_YEARS.first) << 9) | ((local.getMonth() + 1) << 5) | local.getDate();
  const clock = (local.getHours() << 11) | (local.getMinutes() << 5) | (local.getSeconds() >> 1);
  return date * 0x10000 + clock;
}
