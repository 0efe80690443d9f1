import { RegularFile } from '../disk/regular-file';
import { Failure } from '../errors/failure';
import { READ, WRITE } from '../platform/permissions';
import type { OpenOptions, Outcome } from '../provider/provider';
import { FileInode, type Inode } from '../tree/inode';
import { isEntry, nodeAt, type Follow, type Location } from '../tree/look-up';
import { readInFile } from './graft';
import { MemoryFile } from './memory-file';
import { storedName, type Store } from './store';

export function open(store: Store, path: string, options: OpenOptions, mode: number): MemoryFile | Failure {
  const { rules } = store.platform;
  if (options.create && options.directory) return Failure.invalidArgument;
  if (store.openFileCount >= store.maxOpenFiles) return Failure.tooManyOpenFiles;
  const location = store.locate(path, followFor(store, options));
  if (location instanceof Failure) return location;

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
  const unreadable = node.extras?.unread && node.kind === 'file' && !options.truncate && readInFile(store, node);
  if (unreadable) return unreadable;

  const file = new MemoryFile(store, options, node.number, location.directory.number, storedName(location));
  if (options.truncate && node.kind === 'file') file.resize(node, 0);
  return file;
}

function followFor({ platform: { rules } }: Store, options: OpenOptions): Follow {
  const wantsNewName = options.create && options.exclusive && !rules.exclusiveCreationFollowsLink;
  if (options.link === 'follow' && !wantsNewName) return options.create ? 'toCreate' : 'always';
  return options.create ? 'never' : 'beforeSeparator';
}

function checkOpening(store: Store, node: Inode, options: OpenOptions): Outcome {
  const { permissions, rules } = store.platform;
  if (options.create && options.exclusive) return Failure.exists;
  if (node.kind === 'directory') {
    if (!rules.opensDirectory(options)) return Failure.isDirectory;
  } else if (options.directory) return Failure.notDirectory;
  if (node.kind === 'link' && options.link !== 'open') return Failure.linkLoop;
  const wanted = (options.read ? READ : 0) | (options.write || options.truncate ? WRITE : 0);
  if (!store.allows(node, wanted)) return Failure.accessDenied;
  return options.keepAccessTime && !permissions.actsAsOwner(store.user, node) ? Failure.notPermitted : undefined;
}

/** The new file opens as asked, whatever its own mode. */
function create(store: Store, location: Location, options: OpenOptions, mode: number): MemoryFile | Failure {
  const { directory, name } = location;
  const refusal = store.checkCanAddTo(directory);
  if (refusal) return refusal;
  const { tree } = store;
  const now = store.now();
  const ownership = store.ownershipOfNew('file', mode, directory);
  const node = tree.add(new FileInode(tree.disk.owner, ownership, now, new RegularFile(tree.disk)), directory.device);
  store.attach(location, node, now, 'created');
  return new MemoryFile(store, options, node.number, directory.number, store.configuration.names.display(name));
}
