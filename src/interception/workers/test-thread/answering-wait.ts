// A worker's call needs this thread. So that a test can wait for a worker, as synckit and pino do, `Atomics.wait` here
// waits in short slices, and answers the workers in the pauses between them.
import { disguise } from '../../mirror';
import { patch, patchesApply } from '../../patches';
import { PAUSES, settleFollowers, signals } from '../signals';

type Wait = (array: Int32Array, index: number, value: number, timeout?: number) => ReturnType<Atomics['wait']>;

/** A slice is this short after a call, since the next mostly follows at once, and doubles while none comes. */
const SHORTEST_SLICE_MS = 0.01;
const LONGEST_SLICE_MS = 2;

/** Fake timers replace the other clocks. */
const milliseconds = (): number => process.uptime() * 1000;

/** Each answers a call if its worker has made one, and says whether it had. */
export const answerers = new Set<() => boolean>();

let isPatched = false;
let waitStart: number | undefined;

/** For how many milliseconds this thread has been in `Atomics.wait`, if it is in one. */
export function timeInWait(): number | undefined {
  return waitStart === undefined ? undefined : milliseconds() - waitStart;
}

export function answerWhileWaiting(): void {
  if (isPatched) return;
  isPatched = true;
  patch<Wait>(Atomics, 'wait', (wait) =>
    disguise<Wait>((array, index, value, timeout) => {
      if (answerers.size === 0 || waitStart !== undefined || !patchesApply()) return wait(array, index, value, timeout);
      settleFollowers();
      const limit = Number(timeout);
      waitStart = milliseconds();
      try {
        return inSlices(Number.isNaN(limit) ? Infinity : limit, (slice) => wait(array, index, value, slice));
      } finally {
        waitStart = undefined;
      }
    }, wait),
  );
}

function inSlices(limit: number, wait: (slice: number) => ReturnType<Wait>): ReturnType<Wait> {
  let slice = SHORTEST_SLICE_MS;
  let result = wait(Math.min(slice, limit));
  if (result !== 'timed-out') return result;
  while (result === 'timed-out') {
    let hasAnswered = false;
    Atomics.add(signals(), PAUSES, 1);
    for (const answer of answerers) hasAnswered = answer() || hasAnswered;
    slice = hasAnswered ? SHORTEST_SLICE_MS : Math.min(slice * 2, LONGEST_SLICE_MS);
    const rest = limit - timeInWait()!;
    Atomics.add(signals(), PAUSES, 1);
    result = wait(Math.min(slice, rest));
    if (result === 'timed-out' && rest <= slice) return result;
  }
  // A value that has changed during a pause would have woken an unbroken wait.
  return 'ok';
}
