import { Failure } from '../../errors/failure';
import type { Attributes, DirectoryEntry } from '../../provider/provider';
import { RegularFile } from '../disk/regular-file';
import type { MemoryStore } from '../memory-store';
import { Directory } from '../tree/directory';
import { EntryMap } from '../tree/entry-map';
import { Device, FileInode, SymbolicLink, type Inode } from '../tree/inode';
import type { LowerEntry } from './lower-entry';

/** Lays a root over a lower directory. */
export function layOver({ tree }: MemoryStore, root: Directory, lower: LowerEntry): void {
  mirror(tree.edit(root), lower);
}

/**
 * What has this name in a directory with a lower one. Its own entry wins, unless that only mirrors the lower one.
 * @param isOnTheWay Takes a known directory on trust, since the look-up of the next name will show if it has gone.
 */
export function findInOverlay(
  store: MemoryStore,
  parent: Directory,
  name: string,
  key: string,
  isOnTheWay: boolean,
): Inode | Failure {
  const { tree } = store;
  const directory = tree.directory(parent.number);
  const entry = directory.get(key);
  if (entry !== undefined) {
    const node = tree.get(entry.number);
    const current = isOnTheWay && node.kind === 'directory' ? node : update(store, directory, key, node);
    if (current !== undefined) return current;
  }
  const { lower, removed } = directory.extras ?? {};
  if (lower === undefined || directory.links === 0 || removed?.get(key) !== undefined) return Failure.notFound;
  const found = lower.find(name);
  if (found instanceof Failure) return found;
  const node = tree.add(toInode(store, found), directory.device);
  tree.link(directory, key, store.configuration.names.display(found.name), node);
  return node;
}

/** The lower entries that have not been removed, and the directory's own, in no order. It looks up none of them. */
export function listOverlay(store: MemoryStore, directory: Directory, lower: LowerEntry): DirectoryEntry[] | Failure {
  const { tree } = store;
  const { canonical, display } = store.configuration.names;
  const listing = directory.links === 0 ? [] : lower.list();
  if (listing instanceof Failure && !isAbsence(listing)) return listing;

  const removed = directory.extras?.removed;
  const byKey = new Map<string, DirectoryEntry>();
  for (const { name, kind } of listing instanceof Failure ? [] : listing) {
    const key = canonical(name);
    if (removed?.get(key) === undefined && !byKey.has(key)) byKey.set(key, { name: display(name), kind });
  }
  for (const entry of directory.entries()) {
    const key = canonical(entry.name);
    const hasGone = byKey.get(key)?.kind !== entry.kind && store.discard(directory, key, tree.get(entry.number));
    if (!hasGone) byKey.set(key, entry);
  }
  return [...byKey.values()];
}

/** Keeps the lower entry of this name, if there is one, from showing again. */
export function hideLower({ tree }: MemoryStore, directory: Directory, name: string, key: string): void {
  const found = directory.extras?.lower?.find(name);
  if (found === undefined || found instanceof Failure) return;
  const own = tree.edit(directory);
  const removed = own.extras?.removed?.ownedBy(own.owner) ?? EntryMap.empty<string>(own.owner);
  removed.set(key, found.name);
  own.extras = { ...own.extras, removed };
}

/** Takes the size of a file whose bytes are still the lower one's, and the times too if nothing else was changed. */
export function followLower(node: Inode, { size, accessed, modified, changed, born }: Attributes): void {
  if (node.kind === 'file') node.content.resize(size);
  if (!node.extras?.isMirror) return;
  node.accessed = accessed;
  node.modified = modified;
  node.changed = changed;
  node.born = born;
}

/** The inode, up to date, or `undefined` if it was discarded because its lower file has gone or been replaced. */
function update(store: MemoryStore, directory: Directory, key: string, node: Inode): Inode | Failure | undefined {
  const { tree } = store;
  const { lower, isMirror } = node.extras ?? {};
  if (lower === undefined || !(isMirror || node.kind === 'file')) return node;
  const now = lower.again();
  if (!isMirror) {
    if (now instanceof Failure || now.attributes.kind !== 'file') return node;
    followLower(tree.edit(node), now.attributes);
    return tree.get(node.number);
  }
  if (now instanceof Failure && !isAbsence(now)) return now;
  if (now instanceof Failure || !isSameFile(lower, now)) return store.discard(directory, key, node) ? undefined : node;
  const own = tree.edit(node);
  const { mode, uid, gid } = now.attributes;
  if (own.kind === 'directory' && (own.mode !== mode || own.uid !== uid || own.gid !== gid))
    tree.knownDirectories.clear();
  return mirror(own, now);
}

/** A directory stays the same one even if it was made anew, so that it keeps what the overlay has put in it. */
function isSameFile({ attributes: old, target }: LowerEntry, now: LowerEntry): boolean {
  const { kind, inode } = now.attributes;
  return kind === old.kind && now.target === target && (kind === 'directory' || inode === old.inode);
}

function isAbsence({ reason }: Failure): boolean {
  return reason === 'notFound' || reason === 'notDirectory' || reason === 'parentNotDirectory';
}

export function toInode({ tree: { disk } }: MemoryStore, lower: LowerEntry): Inode {
  const { attributes, target = '' } = lower;
  const { kind, born } = attributes;
  if (kind === 'file') return mirror(new FileInode(disk.owner, attributes, born, new RegularFile(disk)), lower);
  if (kind === 'directory') return mirror(new Directory(disk.owner, attributes, born), lower);
  // On Windows, a link of the type `dir` also works for a file.
  if (kind === 'link') return mirror(new SymbolicLink(disk.owner, attributes, born, target, 'dir'), lower);
  return mirror(new Device(disk.owner, attributes, born), lower);
}

export function mirror(node: Inode, lower: LowerEntry): Inode {
  const { attributes } = lower;
  node.extras = { lower, isMirror: true };
  node.mode = attributes.mode;
  node.uid = attributes.uid;
  node.gid = attributes.gid;
  followLower(node, attributes);
  return node;
}
