import { Failure } from '../../errors/failure';
import { WRITE } from '../../platform/permissions';
import type { Outcome } from '../../provider/provider';
import type { Directory } from '../tree/directory';
import type { Inode } from '../tree/inode';
import { isEntry, lookUp, type Location } from '../tree/look-up';
import { vacate } from './list';
import { storedName, type MemoryStore } from '../memory-store';

export function rename(store: MemoryStore, fromPath: string, toPath: string): Outcome {
  const from = store.locate(fromPath, 'never');
  if (from instanceof Failure) return from;
  // Not through `locate`, which would record a rename that only changes case as a misspelling.
  const to = lookUp(store, toPath, 'never');
  if (to instanceof Failure) return to;
  if (from.directory.device !== to.directory.device) return Failure.crossDevice;
  if (from.name === '' || to.name === '') return Failure.isRoot;
  if (!isEntry(from) || !isEntry(to)) return Failure.isDotEntry;

  const { node } = from;
  if (node instanceof Failure) return node;
  if (to.node instanceof Failure && (to.node !== Failure.notFound || to.directory.links === 0)) return to.node;
  let target = to.node instanceof Failure ? undefined : to.node;
  if (node.kind === 'directory' && store.tree.isWithin(to.directory, node)) return Failure.intoItself;
  if (target?.kind === 'directory' && store.tree.isWithin(from.directory, target)) {
    return store.platform.rules.renameReplacesFilesOnly ? Failure.isDirectory : Failure.notEmpty;
  }
  if (node.kind !== 'directory' && (from.hasTrailingSeparator || to.hasTrailingSeparator)) return Failure.notDirectory;

  if (target?.number === node.number) {
    const isSameEntry = from.directory.number === to.directory.number && from.key === to.key;
    const respells = isSameEntry && storedName(store, from) !== store.configuration.names.display(to.name);
    if (!respells || (from.name === to.name && !store.platform.rules.renameAlwaysRespells)) return undefined;
    target = undefined;
  }
  if (target) store.misspellings?.note(to.directory, to.key, to.name);
  const refusal = checkUse(store, node, target) ?? checkMove(store, from.directory, node, to.directory, target);
  if (!refusal) move(store, from, node, to, target);
  return refusal;
}

function checkMove(
  store: MemoryStore,
  from: Directory,
  node: Inode,
  to: Directory,
  target: Inode | undefined,
): Outcome {
  const refusal =
    store.checkCanRemove(from, node) ??
    (target ? (store.checkCanRemove(to, target) ?? checkKinds(store, node, target)) : store.checkCanAddTo(to));
  if (refusal || node.kind !== 'directory') return refusal;
  // A directory that changes parents has its `..` rewritten.
  const { renameWritesDirectories } = store.platform.rules;
  if ((renameWritesDirectories || from.number !== to.number) && !store.allows(node, WRITE)) return Failure.accessDenied;
  if (renameWritesDirectories && target && !store.allows(target, WRITE)) return Failure.accessDenied;
  return target?.kind === 'directory' && !vacate(store, target) ? Failure.notEmpty : undefined;
}

function checkKinds(store: MemoryStore, node: Inode, target: Inode): Outcome {
  if (store.platform.rules.renameReplacesFilesOnly) {
    if (target.kind === 'directory' || (target.kind === 'link' && target.type !== 'file')) return Failure.isDirectory;
    return store.allows(target, WRITE) ? undefined : Failure.accessDenied;
  }
  if ((node.kind === 'directory') === (target.kind === 'directory')) return undefined;
  return target.kind === 'directory' ? Failure.isDirectory : Failure.notDirectory;
}

function checkUse(store: MemoryStore, node: Inode, target: Inode | undefined): Outcome {
  const { tree, holds } = store;
  if (!store.platform.rules.useLocksNames) return undefined;
  if (node.number === store.workingDirectoryNumber || store.checkShared(node, 'delete')) return Failure.busy;
  if (target && holds.on(target.number).size > 0) return Failure.notPermitted;
  if (node.kind !== 'directory') return undefined;
  const watched = store.changes.heldOpen().map((number) => ({ number, directory: 0 }));
  const holdsSomethingInside = [...holds.all(), ...watched].some((hold) => {
    const held = tree.find(hold.number);
    if (held === undefined) return false;
    const parent = tree.find(held.kind === 'directory' ? held.parent : hold.directory);
    return held.links > 0 && parent?.kind === 'directory' && parent.links > 0 && tree.isWithin(parent, node);
  });
  return holdsSomethingInside ? Failure.notPermitted : undefined;
}

function move(store: MemoryStore, from: Location, node: Inode, to: Location, target: Inode | undefined): void {
  const { changes } = store;
  const now = store.now();
  const oldName = storedName(store, from);
  store.detach(from, node, now);
  if (target) store.detach(to, target, now);
  changes.tellParent(store.tree, from.directory.number, oldName, node, 'movedFrom');
  store.attach(to, node, now, 'movedTo');
  store.freedNames?.passOn(store.tree, to, node, now);
  for (const hold of store.holds.on(node.number)) {
    if (hold.directory !== from.directory.number || hold.name !== oldName) continue;
    hold.directory = to.directory.number;
    hold.name = store.configuration.names.display(to.name);
  }
  if (target) changes.tellSelf(target, 'attributes');
  changes.tellSelf(node, 'movedFrom');
  if (target) store.collect(target.number);
}
