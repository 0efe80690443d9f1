import { Failure } from '../../errors/failure';
import type { Outcome } from '../../provider/provider';
import type { Inode } from '../tree/inode';
import { isEntry, type Location } from '../tree/look-up';
import { storedName, type MemoryStore } from '../memory-store';
import { vacate } from './list';
import { locateData, removeStream } from '../data-streams';

export function unlink(store: MemoryStore, path: string): Outcome {
  const location = locateData(store, path, 'never');
  if (location instanceof Failure) return location;
  const { node } = location;
  if (node instanceof Failure) return node;
  if (node.extras?.streamOf) return removeStream(store, node);
  const isDirectory = node.kind === 'directory';
  if (location.hasTrailingSeparator || !isEntry(location))
    return isDirectory ? Failure.isDirectory : Failure.notDirectory;
  const refusal = store.checkCanRemove(location.directory, node) ?? (isDirectory ? Failure.isDirectory : undefined);
  return refusal ?? remove(store, location, node);
}

export function removeDirectory(store: MemoryStore, path: string): Outcome {
  const { rules } = store.platform;
  const location = store.locate(path, 'never');
  if (location instanceof Failure) return location;
  const { name, node } = location;
  if (!isEntry(location)) return name === '' ? Failure.isRoot : name === '.' ? Failure.isDotEntry : Failure.notEmpty;
  if (node instanceof Failure) return node;
  const refusal = store.checkCanRemove(location.directory, node);
  if (refusal) return refusal;
  if (node.kind === 'link' && rules.linksHaveTypes && node.type !== 'file') return remove(store, location, node);
  if (node.kind !== 'directory') return Failure.notDirectory;
  if (rules.useLocksNames && node.number === store.workingDirectoryNumber) return Failure.busy;
  return vacate(store, node) ? remove(store, location, node) : Failure.notEmpty;
}

function remove(store: MemoryStore, location: Location, node: Inode): undefined {
  const name = storedName(store, location);
  store.detach(location, node, store.now());
  if (node.kind !== 'directory') store.changes.tellSelf(node, 'attributes');
  store.collect(node.number);
  store.changes.tellParent(store.tree, location.directory.number, name, node, 'deleted');
  return undefined;
}
