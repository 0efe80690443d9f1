// The parts of Mocha that heapfs uses, which versions 8 to 12 share. Mocha is no dependency: it is found among the
// modules that are loaded, so that it is the copy that runs.
import { nodeRequire, realSystem } from '../../backends/host/real-system';
import type { CommonJsLoader } from '../../interception/node-loader';
import { patch } from '../../interception/patches';

export interface Suite {
  /** Only the root, which all files of a run share, has none. */
  readonly parent?: Suite;
  readonly file?: string;
  readonly tests: Runnable[];
  readonly suites: readonly Suite[];
  getHooks(name: 'afterEach'): readonly Runnable[];
}

/** A test or a hook. */
export interface Runnable {
  readonly type: 'test' | 'hook';
  readonly parent: Suite;
  /** A hook at the top of a file has none. */
  readonly file?: string;
  readonly state?: string;
}

export interface MochaRun {
  fail(test: Runnable, error: unknown): void;
}

export interface MochaInstance {
  readonly options: { readonly delay?: boolean };
}

export interface Mocha {
  readonly prototype: { readonly version?: string };
  readonly Runner: { readonly prototype: object };
  readonly Runnable: { readonly prototype: object };
  readonly Suite: { readonly prototype: object };
}

export type Done = (error?: unknown, ...more: unknown[]) => unknown;

/** Calls `listener` with Mocha, now if it is loaded, or else as soon as it is. */
export function whenMochaLoads(listener: (mocha: Mocha) => void): void {
  const loaded = findMocha();
  if (loaded) return listener(loaded);
  let isWaiting = true;
  patch<CommonJsLoader['_load']>(
    realSystem().modules.Module,
    '_load',
    (load) =>
      function (...args) {
        const exports = load.apply(this, args);
        if (isWaiting && isMocha(exports)) {
          isWaiting = false;
          listener(exports);
        }
        return exports;
      },
  );
}

export function findMocha(): Mocha | undefined {
  return Object.values(nodeRequire().cache)
    .map((module): unknown => module?.loaded && module.exports)
    .find(isMocha);
}

function isMocha(value: unknown): value is Mocha {
  if (typeof value !== 'function') return false;
  return ['Runner', 'Runnable', 'Suite', 'interfaces'].every((name) => Object.hasOwn(value, name));
}

/** Has `around` take the calls of a method, if this version has it. `call` goes on to the original. */
export function aroundMethod<Self, Args extends unknown[]>(
  prototype: object,
  name: string,
  around: (call: (...args: Args) => unknown, self: Self, args: Args) => unknown,
): void {
  if (!(name in prototype)) return;
  patch<(this: Self, ...args: Args) => unknown>(
    prototype,
    name,
    (original) =>
      function (...args) {
        return around((...actual) => original.apply(this, actual), this, args);
      },
  );
}
