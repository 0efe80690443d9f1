import { sharedStorage } from '../fixture/shared-storage';

/** Where a test made a call. */
export interface CallSite {
  /** The call, such as `fs.watch('src')`, if it was one of `node:fs`. */
  readonly call: string | undefined;
  /** Lines of a stack trace, from the nearest that is the test's own code. */
  readonly frames: readonly string[];
}

const FRAME_LIMIT = 50;
const storage = sharedStorage<CallSite>('callSite');

/** Runs `action` so that what it opens, even on a later turn of the event loop, is traced to this call. */
export function atCallSite<T>(call: string, action: () => T): T {
  return storage.run(callSite(call), action);
}

/** Where the current call comes from: the nearest code of the project, or else the call that led here. */
export function callSite(call?: string): CallSite {
  const inherited = storage.getStore();
  const frames = framesOutsideHeapfs();
  const first = frames.findIndex((frame) => !/[\\/]node_modules[\\/]/.test(frame));
  if (first === -1) return inherited ?? { call, frames };
  const own = frames.slice(first);
  return own[0] === inherited?.frames[0] ? inherited! : { call, frames: own };
}

function framesOutsideHeapfs(): string[] {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = FRAME_LIMIT;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = limit;
  const frames = stack.split('\n').filter((line) => /^\s+at (?!(?:.* \()?node:).*:\d+:\d+\)?$/.test(line));
  // The first frame is this function, so it tells where heapfs is.
  const home = /(?:\(|at )([^(]*[\\/](?:dist|src)[\\/])/.exec(frames[0] ?? '')?.[1];
  return frames.filter((frame) => home === undefined || !frame.includes(home));
}
