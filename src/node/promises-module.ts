import { PATH_CALLS } from './calls';
import type { ProcessState } from './context';
import { FileHandle, openHandle } from './file-handle';
import { promiseForm, type Call } from './forms';
import { globIterator } from './glob/glob';
import { mkdtempDisposable } from './operations/mkdtemp';
import { nativeRealpath } from './operations/realpath';
import type { StreamClasses } from './streams/stream-classes';

const WHOLE_FILE_CALLS = ['readFile', 'writeFile', 'appendFile'] as const;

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
  promises.glob = globIterator.bind(undefined, context);
  promises.watch = watch;
  promises.constants = constants;
  for (const name of WHOLE_FILE_CALLS) promises[name] = alsoForHandles(name, promises[name] as Call);
  return promises;
}

function alsoForHandles(name: (typeof WHOLE_FILE_CALLS)[number], byPath: Call): Call {
  return (target, first, second) =>
    target instanceof FileHandle ? target[name](first, second) : byPath(target, first, second);
}
