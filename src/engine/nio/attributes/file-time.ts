import { types } from '../../../runtime/values';
import { illegalArgument } from '../../errors/illegal-argument';
import { toMilliseconds, toNanoseconds, type Timestamp } from '../../provider/timestamp';

/** A time to set: a `Date`, milliseconds since 1970 as a number, or nanoseconds as a bigint. */
export type FileTimeLike = Date | number | bigint;

/** Rounds as the dates of `fs.Stats` do, so that `fs` and `Files` show the same time. */
export function toDate(time: Timestamp): Date {
  return new Date(Math.round(toMilliseconds(time)));
}

export function toTimestamp(label: string, time: unknown): Timestamp {
  const value = types.isDate(time) ? time.getTime() : time;
  if (typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value))) return toNanoseconds(value);
  throw illegalArgument(label, 'a valid Date, milliseconds as a number, or nanoseconds as a bigint', time);
}
