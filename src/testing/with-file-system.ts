import { illegalArgument } from '../errors/illegal-argument';
import type { FileSystem } from '../file-system/file-system';
import { annotate } from './annotate';
import { endTest, endTestNow, originatingRun, startRun, within } from './current-run';
import { checkFixtureOptions, type FixtureOptions } from './fixture-options';
import { requireInterception } from './interception/installation';
import { Layer } from './layer';
import { Scope } from './scope';
import { isThenable } from './thenable';

/**
 * Runs `action` on a fresh file system in memory, which `node:fs` reaches from all that `action` starts. It needs a
 * setup entry but no test runner. It returns what `action` returns, and waits for it if that is a promise.
 */
export function withFileSystem<T>(options: FixtureOptions, action: (disk: FileSystem) => T): T {
  checkFixtureOptions('withFileSystem()', options);
  if (typeof action !== 'function') throw illegalArgument('withFileSystem(): action', 'a function', action);
  if (options.intercept !== false) requireInterception('withFileSystem()', options);
  const scope = new Scope();
  scope.add(new Layer(options));
  const run = startRun('test', scope, originatingRun());

  const fail = (error: unknown): never => {
    annotate(error, run.notes);
    endTestNow(run, true);
    throw error;
  };
  const succeed = async (value: unknown): Promise<unknown> => {
    await endTest(run, false);
    return value;
  };

  let result: T;
  try {
    result = within(run, () => action(run.fileSystem));
  } catch (error) {
    return fail(error);
  }
  // `T` is a promise here.
  if (isThenable(result)) return result.then(succeed, fail) as T;
  endTestNow(run, false);
  return result;
}
