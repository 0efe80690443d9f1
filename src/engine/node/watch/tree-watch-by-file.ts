import { Failure } from '../../errors/failure';
import type { FileKind } from '../../platform/permissions';
import { TreeWatch, type Child } from './tree-watch';

/** Node's way before version 26: a watch on every file, and a new listing of a directory at each of its events. */
export class TreeWatchByFile extends TreeWatch {
  start(kind: FileKind): void {
    this.#add({ path: this.root, kind });
    if (kind === 'directory') this.#scan(this.root);
  }

  /** A link that leads nowhere stays unknown, and so is reported again at each listing. */
  #add({ path, kind }: Child): boolean {
    if (this.isClosed) return false;
    const found = this.context.provider.stat(path, true);
    if (found === Failure.notFound) return false;
    this.context.check(found, 'stat', path);
    this.known.set(path, kind);
    return this.subscribe(path, () => this.#onEvent(path, kind));
  }

  #onEvent(path: string, kind: FileKind): void {
    const found = this.find(path, true);
    if (found === undefined) {
      this.report('rename', path);
      // Node compares the paths as text, so `a` takes `ab` with it.
      this.forget(path, path);
    } else if (path === this.root && kind === 'file') this.reportChangeOfRoot();
    else if (kind === 'link') this.report('rename', path);
    else if (found.kind === 'directory') this.#scan(path);
    else this.report('change', path);
  }

  /** Depth first. A failure is reported, and ends the listing that it happens in. */
  #scan(top: string): void {
    const listings = [this.#list(top)];
    for (let listing = listings.at(-1); listing; listing = listings.at(-1)) {
      const child = listing.pop();
      if (child === undefined) listings.pop();
      else if (this.isNew(child.path)) {
        try {
          this.report('rename', child.path);
          if (this.#add(child) && child.kind === 'directory') listings.push(this.#list(child.path));
        } catch (error) {
          listings.pop();
          this.listener.onError(error);
        }
      }
    }
  }

  #list(directory: string): Child[] {
    const entries = this.context.provider.list(directory);
    if (!(entries instanceof Failure)) return this.childrenOf(directory, entries);
    this.listener.onError(this.context.error(entries, 'scandir', directory));
    return [];
  }
}
