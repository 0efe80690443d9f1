import { AsyncResource } from '../../../runtime/async-context';
import { Failure } from '../../errors/failure';
import type { ChangeEvent, Subscription } from '../../provider/provider';
import type { Context } from '../context';
import { EventQueue, type WatchListener } from './event-queue';

interface Watch {
  /** What its events call the watched thing itself. */
  readonly ownName: string;
  readonly listeners: Set<WatchListener>;
  subscription?: Subscription;
}

/** What libuv offers Node for watching, on one file system. */
export class SystemWatches {
  readonly #queue: EventQueue;
  readonly #shared = new Map<string, Watch>();

  constructor(readonly context: Context) {
    this.#queue = new EventQueue(context.platform.watching);
  }

  /** The listener runs on later turns of the event loop, in the async context of this call. */
  start(path: string, recursive: boolean, listener: WatchListener): Subscription | Failure {
    const { provider, platform } = this.context;
    const { watching, paths } = platform;
    const found = provider.stat(path, true);
    if (found instanceof Failure) return found;

    const isDirectory = found.kind === 'directory';
    const key = `${found.device}:${found.inode}`;
    // It is empty for a path that ends in a separator.
    const lastName = path.slice(path.lastIndexOf(paths.module.sep) + 1);
    const ownName = isDirectory && watching.reportsOwnPath ? paths.toNamespacedPath(path) : lastName;
    const watch = this.#shared.get(key) ?? { ownName, listeners: new Set() };
    const subscription =
      watching.followsNames && !isDirectory
        ? this.#followName(watch, paths.module.dirname(path))
        : provider.watch(path, recursive, (event) => this.#report(watch, event));
    if (subscription instanceof Failure) return subscription;

    subscription.holdOpen?.();
    watch.subscription?.close();
    watch.subscription = subscription;
    if (watching.sharesWatches) this.#shared.set(key, watch);
    const bound = AsyncResource.bind(listener);
    watch.listeners.add(bound);
    return {
      close: () => {
        if (!watch.listeners.delete(bound) || watch.listeners.size > 0) return;
        watch.subscription?.close();
        this.#shared.delete(key);
      },
    };
  }

  #followName(watch: Watch, directory: string): Subscription | Failure {
    const { provider } = this.context;
    const { canonical } = provider.configuration.names;
    const wanted = canonical(watch.ownName);
    return provider.watch(directory, false, (event) => {
      if (event.name === undefined || canonical(event.name) !== wanted) return;
      this.#report(watch, { ...event, name: watch.ownName });
    });
  }

  #report(watch: Watch, event: ChangeEvent): void {
    const { ofEntry, ofItself } = this.context.platform.watching;
    const isOwn = event.name === undefined;
    const change = event.isInPlace ? 'overwritten' : event.type;
    const types = (isOwn ? ofItself : ofEntry)[event.isDirectory ? 'directory' : 'file'][change];
    if (types) this.#queue.add({ audience: watch, change, name: event.name ?? watch.ownName, isOwn, types });
  }
}
