import { PATH_CALLS } from './calls';
import type { ProcessState } from './context';
import { FileHandle, openHandle } from './file-handle';
import { promiseForm, type Call } from './forms';
import { globIterator } from './glob/glob';
import { mkdtempDisposable } from './operations/mkdtemp';
import { nativeRealpath } from './operations/realpath';
import type { StreamClasses } from './streams/stream-classes';

/** `node:fs/promises` for one file system. */
export function createPromisesModule(
  { promise: context }: ProcessState,
  constants: object,
  streams: StreamClasses,
  watch: Call,
): object {
  const promises: Record<string, unknown> = {};
  for (const { name, operation } of PATH_CALLS) promises[name] = promiseForm(context, operation);
  promises.open = promiseForm(context, openHandle(streams));
  promises.realpath = promiseForm(context, nativeRealpath);
  promises.mkdtempDisposable = promiseForm(context, mkdtempDisposable);
  promises.glob = (patterns: unknown, options: unknown) => globIterator(context, patterns, options);
  promises.watch = watch;
  promises.constants = constants;

  for (const name of ['readFile', 'writeFile', 'appendFile'] as const) {
    const byPath = promises[name] as Call;
    promises[name] = (target: unknown, first: unknown, second: unknown) =>
      target instanceof FileHandle ? target[name](first, second) : byPath(target, first, second);
  }
  return promises;
}
