import type { MemoryStore } from '../memory-store';
import type { Inode } from '../tree/inode';
import { isInPlace } from './changes';

/**
 * A quick look at an overlay's own tree, which reads nothing of the lower one. `false` is certain, unless the path
 * leads through a lower link that the overlay has not met.
 * @param path Absolute, without `.` or `..`.
 * @param isDeep For a directory, whether all below it counts, and not only which names it has.
 */
export function mayBeChanged(store: MemoryStore, path: string, isDeep: boolean): boolean {
  const { tree, configuration } = store;
  const { canonical } = configuration.names;
  const { root, names } = configuration.pathType.split(path);
  let node: Inode | undefined = tree.root(canonical(root ?? ''));
  for (const name of names) {
    if (node?.kind !== 'directory') return true;
    const key = canonical(name);
    const entry = node.get(key);
    // A directory that is still a mirror has neither gained nor lost a name.
    const isMirror: boolean | undefined = node.extras?.isMirror;
    if (entry === undefined)
      return !isMirror && (!isInPlace(store, node) || node.extras?.removed?.get(key) !== undefined);
    node = tree.get(entry.number);
    if (!isMirror && node.kind === 'directory' && !isInPlace(store, node)) return true;
  }
  if (node === undefined || node.kind === 'link') return true;
  return (isDeep ? tree.subtreeOf(node) : [node]).some((each) => !each.extras?.isMirror);
}
