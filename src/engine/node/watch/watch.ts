import { nextTick } from '../../../runtime/timers';
import { checkFunction, type Options } from '../arguments/checks';
import { checkOptions } from '../arguments/encoding';
import { checkPath } from '../arguments/path-argument';
import { FSWatcher } from './fs-watcher';
import { RecursiveWatcher } from './recursive-watcher';
import type { SystemWatches } from './system-watches';

export type Watcher = FSWatcher | RecursiveWatcher;

/** `fs.watch`. */
export function watch(watches: SystemWatches, filename: unknown, optionsArgument: unknown, last: unknown): Watcher {
  const options = checkOptions(optionsArgument);
  const path = checkPath(filename, watches.context.platform);
  const watcher = needsEmulation(watches, options)
    ? new RecursiveWatcher(watches, filename, options)
    : new FSWatcher(watches, path, options);
  const listener = typeof optionsArgument === 'function' ? optionsArgument : last;
  try {
    if (listener) watcher.on('change', checkFunction(listener, 'listener'));
  } catch (error) {
    watcher.close();
    throw error;
  }
  if (options.signal) closeOnAbort(watcher, options.signal);
  return watcher;
}

export function needsEmulation({ context }: SystemWatches, { recursive }: Options): boolean {
  return Boolean(recursive) && !context.platform.watching.isNativelyRecursive;
}

function closeOnAbort(watcher: Watcher, signal: AbortSignal): void {
  const close = (): void => watcher.close();
  if (signal.aborted) return nextTick(close);
  signal.addEventListener('abort', close);
  watcher.once('close', () => signal.removeEventListener('abort', close));
}
