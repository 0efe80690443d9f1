import { Directory } from '../tree/directory';
import type { Inode } from '../tree/inode';
import type { Tree } from '../tree/tree';
import type { StoreState } from './snapshot';
import type { MemoryStore } from '../memory-store';

/** A copy of the store's state. Deleted files that are still open are left out, and give their blocks back. */
export function capture(store: MemoryStore): StoreState {
  const tree = store.tree.fork();
  // A deleted working directory gives way to the nearest directory above it that still exists.
  let workingDirectory = tree.directory(store.workingDirectoryNumber);
  while (workingDirectory.links === 0) workingDirectory = tree.directory(workingDirectory.parent);
  for (const number of store.orphans) tree.free(tree.get(number));
  const { random, umask, workingPaths } = store;
  return { tree, random: random.fork(), umask, workingPaths, workingDirectory: workingDirectory.number };
}

/** Replaces the store's state. An open file that the new state lacks stays open, as if it had been deleted. */
export function adopt(store: MemoryStore, state: StoreState): void {
  const { tree: old, holds, orphans, workingDirectory } = store;
  const { tree } = state;
  const isGone = (number: number): boolean => tree.find(number)?.origin !== old.find(number)?.origin;

  holds.remove(workingDirectory);
  const stranded = holds.all().filter((hold) => isGone(hold.number));
  store.changes.forget(isGone);
  store.freedNames?.clear();
  orphans.clear();
  for (const hold of stranded) holds.remove(hold);
  const renumbered = new Map<number, number>();
  for (const hold of stranded) {
    const number = renumbered.get(hold.number) ?? addAsOrphan(tree, old.get(hold.number), state.workingDirectory);
    renumbered.set(hold.number, number);
    Object.assign(hold, { number, directory: 0 });
    holds.add(hold);
    orphans.add(number);
  }
  // Those that stay open still use the old tree's blocks.
  if (stranded.length === 0) old.disk.recycleAll();

  workingDirectory.number = state.workingDirectory;
  holds.add(workingDirectory);
  store.tree = tree;
  store.random = state.random;
  store.umask = state.umask;
  store.workingPaths = state.workingPaths;
}

function addAsOrphan(tree: Tree, node: Inode, parent: number): number {
  const { disk } = tree;
  if (node.kind === 'directory') {
    return tree.add(Object.assign(new Directory(disk.owner, node, node.born), { parent }), node.device).number;
  }
  const extras = node.extras?.lower && { lower: node.extras.lower };
  const orphan = Object.assign(node.copyFor(disk), { links: 0, origin: disk.owner, extras });
  if (orphan.kind === 'file') disk.usedBlockCount += orphan.content.blockCount();
  return tree.add(orphan, node.device).number;
}
