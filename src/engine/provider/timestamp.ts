/**
 * A time since 1970: milliseconds as a number, or nanoseconds as a bigint. Clocks give the first, which is cheap.
 * A time that a program sets is the second, because a double cannot hold today's date to the nanosecond.
 */
export type Timestamp = number | bigint;

const NS_PER_SECOND = 1_000_000_000n;

/** Milliseconds since 1970, with a fraction. */
export function toMilliseconds(time: Timestamp): number {
  if (typeof time === 'number') return time;
  // Summed from seconds and a positive rest, as Node does, so that the result rounds as Node's does.
  const rest = ((time % NS_PER_SECOND) + NS_PER_SECOND) % NS_PER_SECOND;
  return Number((time - rest) / NS_PER_SECOND) * 1000 + Number(rest) / 1e6;
}

/** Nanoseconds since 1970. */
export function toNanoseconds(time: Timestamp): bigint {
  if (typeof time === 'bigint') return time;
  const whole = Math.floor(time);
  return BigInt(whole) * 1_000_000n + BigInt(Math.round((time - whole) * 1e6));
}

/** Rounds down to a whole number of steps of `step` nanoseconds. */
export function roundDown(time: Timestamp, step: number): bigint {
  const nanoseconds = toNanoseconds(time);
  const size = BigInt(step);
  return nanoseconds - (((nanoseconds % size) + size) % size);
}
