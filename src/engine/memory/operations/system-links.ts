// On a Mac, `/tmp`, `/var` and `/etc` are links into `/private`. A view of all files folds them: it shows a directory
// in the place of its link, as the other platforms have it.
import type { MemoryStore } from '../memory-store';
import type { Directory } from '../tree/directory';
import type { Inode } from '../tree/inode';
import { createDirectory, createSymbolicLink } from './create';
import { isHidden } from './unlisted';

/** Makes those of the platform's links whose names are free, and the directories that they lead to. */
export function addSystemLinks(store: MemoryStore): void {
  const { into, modes = {} } = store.platform.environment.systemLinks ?? {};
  for (const [name, mode] of Object.entries(modes)) {
    if (createSymbolicLink(store, `/${name}`, `${into}/${name}`, 'dir')) continue;
    createDirectory(store, `/${into}`, 0o755);
    createDirectory(store, `/${into}/${name}`, mode);
    const root = rootOf(store);
    store.tree.edit(entryOf(store, root, name)!).extras = { isSystemLink: true };
    store.tree.edit(entryOf(store, entryOf(store, root, into!), name)!).mode = mode;
  }
}

/** The names of the links that `addSystemLinks` made and that are still there. */
export function systemLinksOf(store: MemoryStore): string[] {
  const { modes = {} } = store.platform.environment.systemLinks ?? {};
  return Object.keys(modes).filter((name) => entryOf(store, rootOf(store), name)?.extras?.isSystemLink);
}

/** Puts each directory in the place of its link. No time moves, and no watcher hears of it. */
export function foldSystemLinks(store: MemoryStore, names = systemLinksOf(store)): void {
  if (names.length === 0) return;
  const { tree } = store;
  const { into } = store.platform.environment.systemLinks!;
  const parent = (): Inode | undefined => entryOf(store, rootOf(store), into);
  for (const name of names) {
    const directory = entryOf(store, parent(), name);
    if (directory === undefined) continue;
    drop(store, name);
    tree.unlink(tree.directory(directory.parent), name, directory);
    tree.link(rootOf(store), name, name, directory);
  }
  dropIfEmpty(store, [into]);
}

/** Removes those of these directories of the root that are empty. */
export function dropIfEmpty(store: MemoryStore, names: readonly string[]): void {
  const isUnlisted = ({ number }: { number: number }): boolean => isHidden(store.tree, store.tree.get(number));
  for (const name of names) {
    const node = entryOf(store, rootOf(store), name);
    const isEmpty = node?.kind === 'directory' && !node.extras?.unread && node.entries().every(isUnlisted);
    if (isEmpty && node.number !== store.workingDirectoryNumber) drop(store, name);
  }
}

function drop(store: MemoryStore, name: string): void {
  const node = entryOf(store, rootOf(store), name)!;
  store.tree.unlink(rootOf(store), name, node);
  store.collect(node.number);
}

function rootOf({ tree }: MemoryStore): Directory {
  return tree.directory(tree.rootNumbers()[0]!);
}

function entryOf({ tree }: MemoryStore, directory: Inode | undefined, name: string): Inode | undefined {
  const entry = directory?.kind === 'directory' ? directory.get(name) : undefined;
  return entry && tree.get(entry.number);
}
