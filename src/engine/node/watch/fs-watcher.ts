import { EventEmitter } from '../../../runtime/streams';
import { Failure } from '../../errors/failure';
import { nextTick } from '../../../runtime/timers';
import type { Subscription } from '../../provider/provider';
import type { Options } from '../arguments/checks';
import { encodeName, type Encoding } from '../arguments/encoding';
import type { Context } from '../context';
import { NODE } from '../../../runtime/node-version';
import { checkIgnore } from './ignore-option';
import { Presence } from './presence';
import type { SystemWatches } from './system-watches';

/** What `fs.watch` gives where the system does the watching. */
export class FSWatcher extends EventEmitter {
  #running: { subscription: Subscription; presence: Presence } | undefined;

  constructor(watches: SystemWatches, path: string, options: Options) {
    super();
    const { context } = watches;
    const { persistent = true, recursive, encoding, throwIfNoEntry = true } = options;
    const isIgnored = checkIgnore(options.ignore, context.platform);
    const subscription = watches.start(context.toSystemPath(path), recursive === true, (type, name) => {
      // The caller has checked the encoding.
      const filename = encodeName(name, encoding as Encoding);
      if (!isIgnored(filename)) this.emit('change', type, filename);
    });
    if (subscription instanceof Failure) {
      const error = watchError(context, subscription, path);
      if (!NODE.watchTakesThrowIfNoEntry || throwIfNoEntry || error.code !== 'ENOENT') throw error;
    } else {
      this.#running = { subscription, presence: new Presence(context.state, () => this.close(), persistent === true) };
    }
  }

  /** Does nothing, as in Node, which keeps it for old programs. */
  start(): void {}

  close(): void {
    if (!this.#running) return;
    this.#running.subscription.close();
    this.#running.presence.end();
    this.#running = undefined;
    nextTick(() => this.emit('close'));
  }

  ref(): this {
    this.#running?.presence.keepAlive(true);
    return this;
  }

  unref(): this {
    this.#running?.presence.keepAlive(false);
    return this;
  }
}

export function watchError(context: Context, failure: Failure, path: string): NodeJS.ErrnoException {
  const error = context.error(failure, 'watch', path || undefined);
  return Object.assign(error, { filename: error.path ?? path });
}
