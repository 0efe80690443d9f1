import { Failure } from '../../errors/failure';
import type { MemoryStore } from '../memory-store';
import { Directory } from '../tree/directory';
import { SymbolicLink, type Inode } from '../tree/inode';
import type { Tree } from '../tree/tree';

// An unlisted directory can be entered and written to, but no listing shows it while it is empty.

/** Makes the missing directories of an absolute path as unlisted ones. It stops at a file, or at a name that is refused. */
export function addUnlisted(store: MemoryStore, path: string): void {
  const { tree, configuration } = store;
  const { pathType } = configuration;
  const { root, names } = pathType.split(path);
  for (let count = 1; count <= names.length; count++) {
    const location = store.locate(pathType.format(root, names.slice(0, count)), 'always');
    if (location instanceof Failure) return;
    if (location.node !== Failure.notFound) continue;
    const parent = tree.edit(location.directory);
    const node = new Directory(tree.disk.owner, store.ownershipOfNew('directory', 0o777, parent), store.now());
    node.extras = { isUnlisted: true };
    parent.extras = { ...parent.extras, hasUnlisted: true };
    tree.link(parent, location.key, configuration.names.display(location.name), tree.add(node, parent.device));
  }
}

/** Makes a link to a directory, if its name is free. It is listed, but an overlay does not count it as a change. */
export function addUnlistedLink(store: MemoryStore, path: string, target: string): void {
  const { tree, configuration } = store;
  const location = store.locate(path, 'never');
  if (location instanceof Failure || location.node !== Failure.notFound) return;
  const { directory, key, name } = location;
  const ownership = store.ownershipOfNew('link', 0o777, directory);
  const link = new SymbolicLink(tree.disk.owner, ownership, store.now(), target, 'dir');
  link.extras = { isUnlisted: true };
  tree.link(directory, key, configuration.names.display(name), tree.add(link, directory.device));
}

/** Whether it is an unlisted directory with nothing in it but others. */
export function isHidden(tree: Tree, node: Inode): boolean {
  if (!node.extras?.isUnlisted || node.kind !== 'directory' || node.size > node.subdirectories) return false;
  return node.entries().every(({ number }) => isHidden(tree, tree.get(number)));
}
