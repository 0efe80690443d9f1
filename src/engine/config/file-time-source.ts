import { illegalArgument } from '../errors/illegal-argument';

/** A `Date`, or milliseconds since 1970. */
type Time = number | { getTime(): number };

/** The clock that stamps files: a function, or an object with `now`, that gives a `Date` or milliseconds. */
export type FileTimeSource = (() => Time) | { now(): Time };

/** Looks `Date` up at each call, because fake timers replace it. */
export const systemClock = (): number => Date.now();

export function toClock(source: FileTimeSource): () => number {
  // Checked first, since `Date` itself is both a function and an object with `now`.
  const hasNow = typeof (source as { now?: unknown } | null)?.now === 'function';
  if (!hasNow && typeof source !== 'function') {
    throw illegalArgument('fileTimeSource', 'a function, or an object with a now() method', source);
  }
  return () => {
    const time = 'now' in source ? source.now() : source();
    const milliseconds = typeof time === 'number' ? time : time?.getTime?.();
    if (Number.isFinite(milliseconds)) return milliseconds;
    throw illegalArgument('The time from fileTimeSource', 'a valid Date or a number of milliseconds', time);
  };
}
