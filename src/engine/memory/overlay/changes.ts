import { Failure } from '../../errors/failure';
import type { MemoryStore } from '../memory-store';
import type { Directory, Entry } from '../tree/directory';
import type { Inode } from '../tree/inode';
import { pathOf } from '../tree/look-up';

/** Whether this is a directory of the lower tree, at the path that it has there. */
export function isInPlace(store: MemoryStore, node: Inode): boolean {
  const lower = node.extras?.lower;
  if (lower === undefined || node.kind !== 'directory') return false;
  const { canonical } = store.configuration.names;
  return canonical(pathOf(store, node)) === canonical(lower.path);
}

/** Those entries of a directory in its place that the overlay has put there or changed, or that hold such. */
export function changedEntriesOf(store: MemoryStore, directory: Directory): Entry[] {
  const { tree } = store;
  const isChange = (node: Inode): boolean =>
    !node.extras?.isMirror && !node.extras?.isUnlisted && !isInPlace(store, node);
  return directory.entries().filter(({ number }) => tree.subtreeOf(tree.get(number)).some(isChange));
}

/**
 * Whether the last name of a path has what it has in the lower tree, be that nothing. A link there is not followed.
 * @param isDeep For a directory, whether its attributes and all below it count too.
 */
export function showsLower(store: MemoryStore, path: string, isDeep: boolean): boolean {
  const location = store.locate(path, 'never');
  if (location instanceof Failure) return location !== Failure.closed;
  const { node, directory, key } = location;
  if (node instanceof Failure) return isInPlace(store, directory) && directory.extras?.removed?.get(key) === undefined;
  if (node.kind === 'directory' && !isDeep) return isInPlace(store, node);
  return store.tree.subtreeOf(node).every((each) => each.extras?.isMirror);
}
