import { Failure } from '../../errors/failure';
import type { FileKind } from '../../platform/permissions';
import { TreeWatch, type Child } from './tree-watch';

/** Node's way from version 26: a watch on every directory and link, and a look at the entry that an event names. */
export class TreeWatchByDirectory extends TreeWatch {
  start(kind: FileKind): void {
    if (kind === 'directory') return this.#addAll(this.#enter(this.root));
    this.subscribe(this.root, () => (this.find(this.root, true) ? this.reportChangeOfRoot() : this.#lose(this.root)));
  }

  /** Watches a directory, and gives its entries. */
  #enter(directory: string): Child[] {
    if (!this.subscribe(directory, (name) => this.#onEvent(directory, name))) {
      this.#drop(directory);
      return [];
    }
    const entries = this.context.provider.list(directory);
    if (!(entries instanceof Failure)) return this.childrenOf(directory, entries);
    if (entries === Failure.notFound || entries === Failure.notDirectory) this.#lose(directory);
    else this.listener.onError(this.context.error(entries, 'scandir', directory));
    return [];
  }

  /** Reports those that are new, and all below them, depth first. */
  #addAll(pending: Child[]): void {
    for (let child = pending.pop(); child; child = pending.pop()) {
      const { path, kind } = child;
      if (!this.isNew(path)) continue;
      this.known.set(path, kind);
      this.report('rename', path);
      if (kind === 'link' && !this.subscribe(path, () => this.report('rename', path))) this.#drop(path);
      if (kind === 'directory') for (const below of this.#enter(path)) pending.push(below);
    }
  }

  #onEvent(directory: string, name: string): void {
    const path = this.childOf(directory, name);
    if (this.known.has(path)) return this.#onChangeOfKnown(path);
    if (!this.isNew(path)) return;
    const found = this.find(path, false);
    if (found) this.#addAll([{ path, kind: found.kind }]);
    else if (directory === this.root && !this.find(directory, true)) this.#lose(directory);
  }

  #onChangeOfKnown(path: string): void {
    const found = this.find(path, true);
    if (found === undefined) this.#lose(path);
    else if (this.known.get(path) === 'link') this.report('rename', path);
    else if (found.kind === 'directory') this.#addAll(this.#enter(path));
    else this.report('change', path);
  }

  #lose(path: string): void {
    this.report('rename', path);
    this.#drop(path);
  }

  #drop(path: string): void {
    this.forget(path, path + this.context.platform.paths.module.sep);
  }
}
