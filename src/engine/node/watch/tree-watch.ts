import { NODE } from '../../../runtime/node-version';
import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { FileKind } from '../../platform/permissions';
import type { WatchEventType } from '../../platform/watching';
import type { Subscription } from '../../provider/provider';
import type { Context } from '../context';
import { watchError } from './fs-watcher';
import type { IsIgnored } from './ignore-option';
import type { SystemWatches } from './system-watches';

interface TreeListener {
  onChange(type: WatchEventType, name: string): void;
  onError(error: unknown): void;
}

interface Entry {
  readonly path: string;
  readonly kind: FileKind;
  subscription?: Subscription;
}

/**
 * A recursive watch where the system has none. It keeps a picture of the tree and plain watches on it. An event only
 * says which path to look at, and the difference between that path and the picture is what gets reported.
 */
export class TreeWatch {
  /** By absolute path. */
  readonly #picture = new Map<string, Entry>();
  readonly #context: Context;
  readonly #watches: SystemWatches;
  readonly #root: string;
  readonly #isIgnored: IsIgnored;
  readonly #listener: TreeListener;
  #isClosed = false;

  constructor(watches: SystemWatches, root: string, isIgnored: IsIgnored, listener: TreeListener) {
    this.#context = watches.context;
    this.#watches = watches;
    this.#root = root;
    this.#isIgnored = isIgnored;
    this.#listener = listener;
  }

  get isIdle(): boolean {
    return this.#picture.get(this.#root)?.subscription === undefined;
  }

  /** Throws if the root cannot be watched. */
  start(kind: FileKind): void {
    this.#discover(this.#adopt({ path: this.#root, kind }));
  }

  close(): void {
    this.#isClosed = true;
    this.#forget(() => true);
  }

  #onEvent(watched: Entry, name: string): void {
    if (NODE.treeWatchesEachFile) return this.#review(watched);
    if (watched.kind === 'link') return this.#report('rename', watched.path);
    if (watched.kind !== 'directory') return this.#review(watched);

    const path = this.#context.platform.paths.module.join(watched.path, name);
    const known = this.#picture.get(path);
    if (known) return this.#review(known);
    if (!this.#isNew(path)) return;
    const kind = this.#kindAt(path, false);
    if (kind) this.#discover([{ path, kind }]);
    else if (watched.path === this.#root && !this.#kindAt(this.#root, true)) this.#lose(this.#root);
  }

  #review(entry: Entry): void {
    const { path, kind } = entry;
    const present = this.#kindAt(path, true);
    if (present === undefined) this.#lose(path);
    else if (present === 'directory' && kind !== 'link') this.#discover(this.#enter(entry));
    else this.#report(kind === 'link' ? 'rename' : 'change', path);
  }

  /** Reports and adopts those that are new, and all below them, depth first. */
  #discover(entries: Entry[]): void {
    const levels = [entries.values()];
    for (let level = levels.at(-1); level; level = levels.at(-1)) {
      const entry = level.next().value;
      try {
        if (!entry) levels.pop();
        else if (this.#isNew(entry.path)) {
          this.#report('rename', entry.path);
          levels.push(this.#adopt(entry).values());
        }
      } catch (error) {
        if (!NODE.treeWatchesEachFile) throw error;
        // The rest of that directory stays unknown.
        levels.pop();
        this.#listener.onError(error);
      }
    }
  }

  /** Puts an entry in the picture and gives what is in it. One that leads nowhere stays out, and so is new each time. */
  #adopt(entry: Entry): Entry[] {
    const { path, kind } = entry;
    if (this.#isClosed) return [];
    if (NODE.treeWatchesEachFile) {
      const found = this.#context.provider.stat(path, true);
      if (found === Failure.notFound) return [];
      this.#context.check(found, 'stat', path);
    }
    this.#picture.set(path, entry);
    if (!NODE.treeWatchesEachFile && kind === 'file' && path !== this.#root) return [];

    const subscription = this.#watches.start(path, false, (_type, name) => this.#onEvent(entry, name));
    if (subscription === Failure.notFound) this.#picture.delete(path);
    else if (subscription instanceof Failure) throw watchError(this.#context, subscription, path);
    else entry.subscription = subscription;
    return entry.subscription && kind === 'directory' ? this.#entriesOf(path) : [];
  }

  /** A file that has become a directory may have no watch yet. */
  #enter(entry: Entry): Entry[] {
    return entry.subscription ? this.#entriesOf(entry.path) : this.#adopt({ path: entry.path, kind: 'directory' });
  }

  #entriesOf(directory: string): Entry[] {
    const { provider, platform } = this.#context;
    const entries = provider.list(directory);
    if (!(entries instanceof Failure)) {
      return entries.map(({ name, kind }) => ({ path: platform.paths.module.join(directory, name), kind }));
    }
    const isGone = entries === Failure.notFound || entries === Failure.notDirectory;
    if (isGone && !NODE.treeWatchesEachFile) this.#lose(directory);
    else this.#listener.onError(this.#context.error(entries, 'scandir', directory));
    return [];
  }

  #lose(path: string): void {
    this.#report('rename', path);
    // Where Node watches each file it goes by the text alone, so losing `a` also ends the watch on `ab`.
    const prefix = NODE.treeWatchesEachFile ? path : path + this.#context.platform.paths.module.sep;
    this.#forget((each) => each === path || each.startsWith(prefix));
  }

  #forget(isChosen: (path: string) => boolean): void {
    for (const { path, subscription } of this.#picture.values()) {
      if (!isChosen(path)) continue;
      subscription?.close();
      this.#picture.delete(path);
    }
  }

  #isNew(path: string): boolean {
    return !this.#isClosed && !this.#isIgnored(this.#nameOf(path)) && !this.#picture.has(path);
  }

  #kindAt(path: string, follow: boolean): FileKind | undefined {
    const found = this.#context.provider.stat(path, follow);
    return found instanceof Failure ? undefined : found.kind;
  }

  /** A change to a root that is a file goes by that file's name. */
  #report(type: WatchEventType, path: string): void {
    const isOfRoot = type === 'change' && path === this.#root && this.#picture.get(path)?.kind !== 'directory';
    this.#listener.onChange(
      type,
      isOfRoot ? nameToText(this.#context.platform.paths.module.basename(path)) : this.#nameOf(path),
    );
  }

  #nameOf(path: string): string {
    return nameToText(this.#context.platform.paths.module.relative(this.#root, path));
  }
}
