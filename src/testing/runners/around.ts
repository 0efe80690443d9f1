import { types } from 'node:util';
import { isThenable } from '../fixture/current-run';
import type { Run } from '../fixture/run';

export type TestFunction = (...args: never[]) => unknown;

/** A run that has begun, and what to do when its function is done. That may fail the test. */
export interface Begun {
  readonly run: Run;
  end(this: void, failure?: { error: unknown }): Promise<void> | void;
}

/**
 * Wraps a test or a hook of any of Jest's forms: plain, async, with a `done` callback, or a generator. The wrapper is
 * a proxy, because Jest tells the forms apart by the function's length and constructor.
 */
export function around(fn: TestFunction, begin: () => Begun): TestFunction {
  return new Proxy(fn, {
    apply(_, context, [done]: [unknown]): unknown {
      const { run, end } = begin();
      const pass = async (value?: unknown): Promise<unknown> => (await end(), value);
      const fail = async (error: unknown): Promise<never> => {
        await end({ error });
        throw error;
      };
      const call = (...args: unknown[]): unknown => run.within((): unknown => Reflect.apply(fn, context, args));

      try {
        if (typeof done === 'function') {
          const report = (error?: unknown): unknown => Reflect.apply(done, undefined, [error]);
          return call((error: unknown) => void (error ? fail(error) : pass()).then(report, report));
        }
        const result = call();
        if (types.isGeneratorObject(result)) return endAfter(result, end);
        return isThenable(result) ? result.then(pass, fail) : pass();
      } catch (error) {
        void end({ error });
        throw error;
      }
    },
  });
}

function* endAfter(steps: Generator, end: Begun['end']): Generator {
  try {
    yield* steps;
  } finally {
    void end();
  }
}
