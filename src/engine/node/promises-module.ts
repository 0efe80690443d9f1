import { PROMISE_CALLS } from './call-makers';
import type { ProcessState } from './context';
import { openHandle } from './file-handle';
import { promiseForm, type Call } from './forms';
import type { StreamClasses } from './streams/stream-classes';

/** `node:fs/promises` for one file system. */
export function createPromisesModule(
  state: ProcessState,
  constants: object,
  streams: StreamClasses,
  watch: Call,
): object {
  const promises: Record<string, unknown> = {};
  PROMISE_CALLS.forEach((make, name) => (promises[name] = make(state)));
  promises.open = promiseForm(state.promise, openHandle(streams));
  promises.watch = watch;
  promises.constants = constants;
  return promises;
}
