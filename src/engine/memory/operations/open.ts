import { RegularFile } from '../disk/regular-file';
import { Failure } from '../../errors/failure';
import { READ, WRITE } from '../../platform/permissions';
import type { OpenOptions, Outcome } from '../../provider/provider';
import { FileInode, type Inode } from '../tree/inode';
import { isEntry, nodeAt, pathOf, type Follow, type Location } from '../tree/look-up';
import { LowerFile } from '../overlay/lower-file';
import { readInFile } from './mount';
import { unlink } from './remove';
import { DataStreamFile, MemoryFile } from '../memory-file';
import { storedName, type MemoryStore } from '../memory-store';
import { addStream, findStream, ownerOf, removeAllStreams, streamPathOf, type StreamPath } from '../data-streams';

export function open(store: MemoryStore, path: string, options: OpenOptions, mode: number): MemoryFile | Failure {
  if (options.create && options.directory) return Failure.invalidArgument;
  if (store.openFileCount >= store.maxOpenFiles) return Failure.tooManyOpenFiles;
  const { special } = options;
  if (special?.isInvalid) return Failure.invalidArgument;
  if (options.directory && isLinkForFile(store, path)) return Failure.notDirectory;
  const location = store.locate(path, followFor(store, options));
  if (location instanceof Failure) return location;
  const stream = streamPathOf(store, location);
  const file = stream ? openStream(store, stream, options, mode) : openAt(store, location, options, mode);
  if (special && (special.sharesNothing || special.isTemporary) && !(file instanceof Failure)) reserve(store, file);
  return file;
}

function isLinkForFile(store: MemoryStore, path: string): boolean {
  const node = store.platform.rules.linksHaveTypes ? nodeAt(store.locate(path, 'never')) : Failure.unsupported;
  return !(node instanceof Failure) && node.kind === 'link' && node.type === 'file';
}

/** Keeps others out of a file until it is closed, or deletes it then, as its options ask. */
function reserve(store: MemoryStore, file: MemoryFile): void {
  const { sharesNothing, isTemporary } = file.options.special!;
  const hold = Object.assign(file, { shares: [] });
  if (sharesNothing) store.foreignHolds.push(hold);
  file.onClose = () => {
    if (sharesNothing) store.foreignHolds.splice(store.foreignHolds.indexOf(hold), 1);
    const directory = isTemporary ? store.tree.find(file.directory) : undefined;
    const { names, pathType } = store.configuration;
    if (directory?.kind === 'directory' && directory.get(names.canonical(file.name))?.number === file.number)
      unlink(store, pathType.childOf(pathOf(store, directory), file.name));
  };
}

function openAt(store: MemoryStore, location: Location, options: OpenOptions, mode: number): MemoryFile | Failure {
  const { rules } = store.platform;
  if (options.create) {
    if (location.hasTrailingSeparator && rules.trailingSeparatorForbidsCreation && isEntry(location)) {
      return Failure.isDirectory;
    }
    if (location.node === Failure.notFound && !location.hasTrailingSeparator)
      return create(store, location, options, mode);
  }
  const node = nodeAt(location);
  if (node instanceof Failure) return node;
  const refusal = checkOpening(store, node, options);
  if (refusal) return refusal;
  const overwrites = rules.overwritingSetsAttributes && options.special?.overwrites && node.kind === 'file';
  if (overwrites && resistsOverwriting(node)) return Failure.accessDenied;
  const lower = node.extras?.lower;
  if (lower && (node.kind === 'device' || (node.kind === 'file' && !options.truncate))) {
    const handle = lower.open(options);
    if (handle instanceof Failure && (options.read || node.kind === 'device')) return handle;
    const hold = { number: node.number, directory: location.directory.number, name: storedName(store, location) };
    return new LowerFile(store, options, hold, handle);
  }
  const unreadable = node.extras?.unread && node.kind === 'file' && !options.truncate && readInFile(store, node);
  if (unreadable) return unreadable;

  const file = new MemoryFile(store, options, node.number, location.directory.number, storedName(store, location));
  if (options.truncate && node.kind === 'file') {
    file.resize(node, 0);
    // Creating a file over another drops its alternate data streams.
    if (options.create && node.extras?.dataStreams) removeAllStreams(store, node);
    if (overwrites) store.tree.edit(node).mode = store.ownershipOfNew('file', mode, location.directory).mode;
  }
  return file;
}

function resistsOverwriting({ extras }: Inode): boolean {
  return extras?.attributes?.get('dos:hidden') === true || extras?.attributes?.get('dos:system') === true;
}

function openStream(store: MemoryStore, path: StreamPath, options: OpenOptions, mode: number): MemoryFile | Failure {
  const location = store.locate(path.owner, 'always');
  if (location instanceof Failure) return location;
  if (path.name === '') return openAt(store, location, options, mode);
  const isNew = options.create && location.node === Failure.notFound;
  // Creating a stream of a missing file creates the file too.
  const owner = isNew ? createInode(store, location, mode) : nodeAt(location);
  if (owner instanceof Failure) return owner;

  const existing = findStream(store, owner, path.name);
  if (!existing && !options.create) return Failure.notFound;
  if (!existing && !isNew && !store.allows(owner, WRITE)) return Failure.accessDenied;
  const refusal = existing && checkOpening(store, existing, options);
  if (refusal) return refusal;
  const stream = existing ?? addStream(store, owner, path.name);
  const hold = { number: owner.number, directory: location.directory.number, name: storedName(store, location) };
  const file = new DataStreamFile(store, options, stream.number, hold);
  if (options.truncate && stream.kind === 'file') file.resize(stream, 0);
  return file;
}

function followFor({ platform: { rules } }: MemoryStore, options: OpenOptions): Follow {
  const wantsNewName = options.create && options.exclusive && !rules.exclusiveCreationFollowsLink;
  if (options.link === 'follow' && !wantsNewName) return options.create ? 'toCreate' : 'always';
  return options.create ? 'never' : 'beforeSeparator';
}

function checkOpening(store: MemoryStore, node: Inode, options: OpenOptions): Outcome {
  const { permissions, rules } = store.platform;
  if (options.create && options.exclusive) return Failure.exists;
  if (node.kind === 'directory') {
    if (!rules.opensDirectory(options)) return Failure.isDirectory;
  } else if (options.directory) return Failure.notDirectory;
  if (node.kind === 'link' && options.link !== 'open') return Failure.linkLoop;
  const writes = options.write || options.truncate;
  if (!store.allows(ownerOf(store, node), (options.read ? READ : 0) | (writes ? WRITE : 0)))
    return Failure.accessDenied;
  if (options.keepAccessTime && !permissions.actsAsOwner(store.user, node)) return Failure.notPermitted;
  if (options.special?.sharesNothing && store.holds.on(node.number).size > 0) return Failure.busy;
  const refusal = options.read ? store.checkShared(node, 'read') : undefined;
  return refusal ?? (writes ? store.checkShared(node, 'write') : undefined);
}

/** The new file opens as asked, whatever its own mode. */
function create(store: MemoryStore, location: Location, options: OpenOptions, mode: number): MemoryFile | Failure {
  const node = createInode(store, location, mode);
  return node instanceof Failure ? node : new MemoryFile(store, options, node.number, node.parent, node.name);
}

function createInode(store: MemoryStore, location: Location, mode: number): FileInode | Failure {
  const { directory } = location;
  const refusal = store.checkCanAddTo(directory);
  if (refusal) return refusal;
  const { tree } = store;
  const now = store.now();
  const ownership = store.ownershipOfNew('file', mode, directory);
  const node = tree.add(new FileInode(tree.disk.owner, ownership, now, new RegularFile(tree.disk)), directory.device);
  store.attach(location, node, now, 'created');
  store.freedNames?.passOn(tree, location, node, now);
  return node;
}
