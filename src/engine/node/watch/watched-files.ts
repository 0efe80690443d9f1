import { checkFunction, checkInteger, MAX_UINT32, type Callback, type Options } from '../arguments/checks';
import { checkPath } from '../arguments/path-argument';
import type { Context } from '../context';
import { StatWatcher } from './stat-watcher';

const DEFAULTS: Options = { interval: 5007, persistent: true };

/** `fs.watchFile` and `fs.unwatchFile`. A path has one watcher, with the options of the first call. */
export class WatchedFiles {
  readonly #watchers = new Map<string, StatWatcher>();
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  watch(filename: unknown, optionsArgument: unknown, last: unknown): StatWatcher {
    const path = this.#absolute(filename);
    const hasOptions = typeof optionsArgument === 'object' && optionsArgument !== null;
    const listener = checkFunction(hasOptions ? last : optionsArgument, 'listener');
    let watcher = this.#watchers.get(path);
    if (watcher) StatWatcher.addHold(watcher);
    else watcher = this.#start(path, { ...DEFAULTS, ...(hasOptions && optionsArgument) });
    return watcher.on('change', listener);
  }

  unwatch(filename: unknown, listener: unknown): void {
    const path = this.#absolute(filename);
    const watcher = this.#watchers.get(path);
    if (!watcher) return;
    const leaving = typeof listener === 'function' ? (listener as Callback) : undefined;
    if (leaving && watcher.listeners('change').includes(leaving)) StatWatcher.dropHold(watcher.off('change', leaving));
    if (leaving && watcher.listenerCount('change') > 0) return;
    watcher.removeAllListeners('change');
    this.#stop(path);
  }

  #start(path: string, { bigint, persistent, interval }: Options): StatWatcher {
    const options = {
      bigint,
      persistent: Boolean(persistent),
      interval: checkInteger(interval, 'interval', 0, MAX_UINT32),
    };
    const watcher = new StatWatcher(this.#context, this.#context.toSystemPath(path), options, () => this.#stop(path));
    this.#watchers.set(path, watcher);
    return watcher;
  }

  #stop(path: string): void {
    this.#watchers.get(path)?.stop();
    this.#watchers.delete(path);
  }

  #absolute(filename: unknown): string {
    return this.#context.resolve(checkPath(filename, this.#context.platform));
  }
}
