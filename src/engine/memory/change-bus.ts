import type { ChangeEvent, Subscription } from '../provider/provider';
import type { Inode } from './tree/inode';
import type { Tree } from './tree/tree';

/** `overwritten` is `modified` by a write that does not grow the file. */
export type EventType = ChangeEvent['type'] | 'overwritten';

interface Watcher {
  readonly recursive: boolean;
  readonly listener: (event: ChangeEvent) => void;
  holdsOpen: boolean;
}

/** Tells watchers of changes. With no watcher, a change costs one comparison. */
export class ChangeBus {
  readonly #byInode = new Map<number, Set<Watcher>>();
  #recursiveCount = 0;
  #withheld: (() => void)[] | undefined = undefined;
  readonly #separator: string;

  constructor(separator: string) {
    this.#separator = separator;
  }

  watch(number: number, recursive: boolean, listener: Watcher['listener']): Subscription {
    const watcher = { recursive, listener, holdsOpen: false };
    const watchers = this.#byInode.get(number) ?? new Set();
    this.#byInode.set(number, watchers.add(watcher));
    if (recursive) this.#recursiveCount++;
    const byInode = this.#byInode;
    return {
      get hasEnded() {
        return byInode.get(number) !== watchers;
      },
      holdOpen: () => void (watcher.holdsOpen = true),
      close: () => {
        if (!watchers.delete(watcher)) return;
        if (recursive) this.#recursiveCount--;
        if (watchers.size === 0 && this.#byInode.get(number) === watchers) this.#byInode.delete(number);
      },
    };
  }

  /** The numbers of the inodes that a watcher holds open. */
  heldOpen(): number[] {
    return [...this.#byInode]
      .filter(([, watchers]) => [...watchers].some((each) => each.holdsOpen))
      .map(([key]) => key);
  }

  /** Tells those who watch the inode itself. */
  tellSelf(node: Inode, type: EventType): void {
    if (this.#byInode.size === 0) return;
    this.#byInode.get(node.number)?.forEach((watcher) => this.#tell(watcher, type, undefined, node));
  }

  /** Tells those who watch the directory that has the inode under `name`, or recursively one above it. */
  tellParent(tree: Tree, parent: number, name: string, node: Inode, type: EventType): void {
    if (this.#byInode.size === 0) return;
    for (let directory = tree.find(parent), path = name; directory?.kind === 'directory';) {
      for (const watcher of this.#byInode.get(directory.number) ?? []) {
        if (watcher.recursive || directory.number === parent) this.#tell(watcher, type, path, node);
      }
      if (this.#recursiveCount === 0 || directory.isRoot) return;
      path = directory.name + this.#separator + path;
      directory = tree.find(directory.parent);
    }
  }

  /** Silences the watchers of the inodes for which `isGone` holds. */
  forget(isGone: (number: number) => boolean): void {
    for (const number of this.#byInode.keys()) if (isGone(number)) this.#byInode.delete(number);
  }

  /** Delivers the events of `action` after it, and only if it does not throw. */
  withholdDuring(action: () => void): void {
    const outer = this.#withheld;
    const withheld: (() => void)[] = (this.#withheld = []);
    try {
      action();
    } finally {
      this.#withheld = outer;
    }
    for (const deliver of withheld) {
      if (outer) outer.push(deliver);
      else deliver();
    }
  }

  #tell({ listener }: Watcher, type: EventType, name: string | undefined, node: Inode): void {
    const isDirectory = node.kind === 'directory';
    const event =
      type === 'overwritten'
        ? { type: 'modified' as const, name, isDirectory, isInPlace: true }
        : { type, name, isDirectory };
    if (this.#withheld) this.#withheld.push(() => listener(event));
    else listener(event);
  }
}
