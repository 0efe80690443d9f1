import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { FileKind } from '../../platform/permissions';
import type { WatchEventType } from '../../platform/watching';
import type { Attributes, DirectoryEntry, Subscription } from '../../provider/provider';
import type { Context } from '../context';
import { watchError } from './fs-watcher';
import type { IsIgnored } from './ignore-option';
import type { SystemWatches } from './system-watches';

export interface TreeListener {
  onChange(type: WatchEventType, name: string): void;
  onError(error: unknown): void;
}

export interface Child {
  readonly path: string;
  readonly kind: FileKind;
}

/**
 * Where the system cannot watch a tree, Node keeps many plain watches, and on each of their events looks at the
 * files to decide what to report. It has had two ways of doing so, and this is what they have in common.
 */
export abstract class TreeWatch {
  protected readonly context: Context;
  protected isClosed = false;
  /** The absolute paths that were there at the start, or have been reported since. */
  protected readonly known = new Map<string, FileKind>();
  readonly #subscriptions = new Map<string, Subscription>();
  readonly #watches: SystemWatches;
  readonly #isIgnored: IsIgnored;

  constructor(
    watches: SystemWatches,
    protected readonly root: string,
    isIgnored: IsIgnored,
    protected readonly listener: TreeListener,
  ) {
    this.#watches = watches;
    this.#isIgnored = isIgnored;
    this.context = watches.context;
  }

  get isIdle(): boolean {
    return this.#subscriptions.size === 0;
  }

  /** Throws if the root cannot be watched. */
  abstract start(kind: FileKind): void;

  close(): void {
    this.isClosed = true;
    for (const subscription of this.#subscriptions.values()) subscription.close();
    this.#subscriptions.clear();
    this.known.clear();
  }

  protected report(type: WatchEventType, path: string): void {
    this.listener.onChange(type, this.#fromRoot(path));
  }

  /** A root that is a file has no path from itself, so it goes by its name. */
  protected reportChangeOfRoot(): void {
    this.listener.onChange('change', nameToText(this.context.platform.paths.module.basename(this.root)));
  }

  protected isNew(path: string): boolean {
    return !this.isClosed && !this.#isIgnored(this.#fromRoot(path)) && !this.known.has(path);
  }

  protected find(path: string, follow: boolean): Attributes | undefined {
    const found = this.context.provider.stat(path, follow);
    return found instanceof Failure ? undefined : found;
  }

  protected childOf(directory: string, name: string): string {
    return this.context.platform.paths.module.join(directory, name);
  }

  /** Last first, to be taken from a stack. */
  protected childrenOf(directory: string, entries: readonly DirectoryEntry[]): Child[] {
    return entries.map(({ name, kind }) => ({ path: this.childOf(directory, name), kind })).reverse();
  }

  /** Returns whether the path is watched now, which a missing one is not. Any other failure is thrown. */
  protected subscribe(path: string, onEvent: (name: string) => void): boolean {
    if (this.isClosed || this.#subscriptions.has(path)) return !this.isClosed;
    const subscription = this.#watches.start(path, false, (_type, name) => onEvent(name));
    if (subscription === Failure.notFound) return false;
    if (subscription instanceof Failure) throw watchError(this.context, subscription, path);
    this.#subscriptions.set(path, subscription);
    return true;
  }

  /** Forgets a path, and all that begin with `prefix`. */
  protected forget(path: string, prefix: string): void {
    for (const each of [path, ...this.known.keys()]) {
      if (each !== path && !each.startsWith(prefix)) continue;
      this.known.delete(each);
      this.#subscriptions.get(each)?.close();
      this.#subscriptions.delete(each);
    }
  }

  #fromRoot(path: string): string {
    return nameToText(this.context.platform.paths.module.relative(this.root, path));
  }
}
