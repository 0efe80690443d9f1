import { blocking, withoutBlocking } from '../provider/waiting';
import { checkFunction, type Callback } from './arguments/checks';
import type { Context } from './context';
import { startStackAt } from './errors/stack';
import { NativePromise, nextTick, setImmediate } from '../../runtime/timers';

/**
 * One of Node's calls, written once for all its forms. The body checks the arguments and returns the step that
 * does the I/O. A step that has to wait returns a promise, though never in the sync form: see `drive`. In the other
 * forms a step may be unwound and run again (see provider/waiting.ts), so it has no effects but its primitives.
 */
export type CallBody<T = unknown> = (context: Context, ...args: unknown[]) => () => T | Promise<T>;

/** Work that may have to wait, for `drive`. */
export type Steps<T> = Generator<unknown, T, unknown>;

export type Call = (...args: unknown[]) => unknown;

/** Where a call's callback form takes its callback, and what it passes to it. */
export interface CallbackShape {
  /** The callback's index when every argument is given, or how to find it. */
  readonly at: number | ((args: unknown[]) => number);
  /** What an error calls it, if not `cb`. */
  readonly label?: string;
  /** How many of the arguments before it may be left out. */
  readonly optional?: number;
  /** Whether the other arguments are checked before it. */
  readonly checkedLast?: boolean;
  /** Where only some arguments are checked before it: checks those. */
  readonly checkBefore?: (args: unknown[]) => unknown;
  /** Whether, with no function in sight, the last argument given is the one that the error describes. */
  readonly blamesLastGiven?: boolean;
  /** Whether Node does the work, throws its error or calls back, all before the call returns. */
  readonly isImmediate?: (args: unknown[]) => boolean;
  /** Whether a call that succeeds passes on even a result that is `undefined`. */
  readonly alwaysHasResult?: boolean;
  /** The callback's arguments after the error. `result` is `undefined` on failure. */
  readonly results?: (result: never, args: unknown[]) => unknown[];
}

/** For a body whose code is not in the core chunk: making a form of it does not load that code, but the first call does. */
export function late(find: () => CallBody): CallBody {
  return (context, ...args) => find()(context, ...args);
}

export function syncForm(context: Context, body: CallBody): Call {
  return function call(...args) {
    try {
      return body(context, ...args)();
    } catch (error) {
      throw startStackAt(error, call);
    }
  };
}

export function promiseForm(context: Context, body: CallBody): Call {
  return function call(a, b, c, d) {
    try {
      return promiseOf(body(context, a, b, c, d));
    } catch (error) {
      return NativePromise.reject(startStackAt(error, call));
    }
  };
}

export function callbackForm(context: Context, body: CallBody, shape: CallbackShape): Call {
  return function call(...args) {
    try {
      const at = placeOfCallback(args, shape);
      const given = args[at];
      if (args.length > at) args.length = at;
      shape.checkBefore?.(args);
      if (!shape.checkedLast) checkFunction(given, shape.label ?? 'cb');
      const step = body(context, ...args);
      const callback = checkFunction(given, shape.label ?? 'cb');
      if (shape.isImmediate?.(args)) callback(null, step());
      else setImmediate(complete, step, callback, shape, args);
    } catch (error) {
      throw startStackAt(error, call);
    }
  };
}

/** Runs a step on a later turn of the event loop, as real I/O would, in the caller's async context. */
export function promiseOf<T>(step: () => T | Promise<T>): Promise<T> {
  return new NativePromise<T>((resolve) => setImmediate(settle, step, resolve));
}

/**
 * Runs steps that may have to wait. What they yield is awaited and handed back, except in the sync form, where it
 * is handed back as it is. A generator cannot run again, so it must call primitives through `io`.
 */
export function drive<T>(context: Context, steps: Steps<T>): T | Promise<T> {
  let next = blocking(() => steps.next());
  if (context.form === 'sync') while (!next.done) next = steps.next(next.value);
  if (next.done) return next.value;
  return (async () => {
    while (!next.done) {
      next = await NativePromise.resolve(next.value).then(
        (value) => steps.next(value),
        (error: unknown) => steps.throw(error),
      );
    }
    return next.value;
  })();
}

/** For `yield*` in steps: does some I/O, and waits if that has to. */
export function* io<T>(context: Context, step: () => T): Steps<T> {
  const result = context.form === 'sync' ? step() : withoutBlocking(step);
  // `drive` hands back what the promise gives.
  return result instanceof NativePromise ? ((yield result) as T) : result;
}

function placeOfCallback(args: unknown[], { at, optional = 0, blamesLastGiven }: CallbackShape): number {
  if (typeof at === 'function') return at(args);
  for (let place = at - optional; place < at; place++) if (typeof args[place] === 'function') return place;
  let place = at;
  if (blamesLastGiven) while (place > at - optional && !args[place]) place--;
  return place;
}

function complete(step: () => unknown, callback: Callback, shape: CallbackShape, args: unknown[]): void {
  let result: unknown;
  try {
    result = withoutBlocking(step);
  } catch (error) {
    return callback(startStackAt(error, complete), ...resultsOfFailure(shape, args));
  }
  if (!(result instanceof NativePromise)) return callback(null, ...resultsOf(result, shape, args));
  // Outside the promise, so that a callback that throws is an uncaught exception and not a rejection.
  result.then(
    (value) => nextTick(callback, null, ...resultsOf(value, shape, args)),
    (error) => nextTick(callback, error, ...resultsOfFailure(shape, args)),
  );
}

function resultsOf(result: unknown, { results, alwaysHasResult }: CallbackShape, args: unknown[]): unknown[] {
  if (results) return results(result as never, args);
  return result === undefined && !alwaysHasResult ? [] : [result];
}

function resultsOfFailure({ results }: CallbackShape, args: unknown[]): unknown[] {
  return results?.(undefined as never, args) ?? [];
}

function settle<T>(step: () => T | Promise<T>, resolve: (value: T | Promise<T>) => void): void {
  let result: T | Promise<T>;
  try {
    result = withoutBlocking(step);
  } catch (error) {
    result = NativePromise.reject(error);
  }
  // The empty `then` lets the caller's promise take this one on, before its stack is taken.
  resolve(result instanceof NativePromise ? result.then().catch(rethrowToAwaiter) : result);
}

/** A stack that is taken inside a promise's handler includes the async functions that await it. */
function rethrowToAwaiter(error: unknown): never {
  throw startStackAt(error, rethrowToAwaiter);
}
