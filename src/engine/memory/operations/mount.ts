import { RegularFile } from '../disk/regular-file';
import { Failure } from '../../errors/failure';
import type { Outcome } from '../../provider/provider';
import { Directory } from '../tree/directory';
import { FileInode, SymbolicLink, type Inode } from '../tree/inode';
import type { DirectorySource, Source } from '../tree/source';
import type { MemoryStore } from '../memory-store';

export function mount(store: MemoryStore, path: string, source: Source): Outcome {
  const location = store.locate(path, 'always');
  if (location instanceof Failure) return location;
  const { node, directory } = location;
  if (node === Failure.notFound && directory.links > 0) {
    return void store.attach(location, toInode(store, source, directory), store.now(), 'created');
  }
  if (node instanceof Failure) return node;
  return node.kind === 'directory' && source.kind === 'directory' ? merge(store, node, source) : Failure.exists;
}

/** No time moves and no watcher hears of it: to a program, the entries were always there. */
export function readInDirectory(store: MemoryStore, directory: Directory): Directory | Failure {
  const { tree, configuration } = store;
  const source = tree.directory(directory.number).extras?.unread;
  if (source?.kind !== 'directory') return tree.directory(directory.number);
  const listing = source.list();
  if (listing instanceof Failure) return listing;
  const entries = [...listing];

  const own = tree.edit(directory);
  own.extras = { ...own.extras, unread: undefined };
  for (const [name, child] of entries) {
    const key = configuration.names.canonical(name);
    if (own.extras.lower) store.findInOverlay(own, name, key, true);
    const present = own.get(key);
    if (present === undefined) tree.link(own, key, configuration.names.display(name), toInode(store, child, own));
    else if (present.kind === 'directory' && child.kind === 'directory')
      merge(store, tree.directory(present.number), child);
  }
  return own;
}

export function readInFile({ tree }: MemoryStore, file: FileInode): Outcome {
  const source = file.extras?.unread;
  if (source?.kind !== 'file') return undefined;
  const bytes = source.read();
  if (bytes instanceof Failure) return bytes;
  const own = tree.edit(file);
  if (own.content.roomAt(0, bytes.length) < bytes.length) return Failure.noSpace;
  own.content.resize(bytes.length);
  if (source.hasHoles) own.content.writeSparsely(0, bytes);
  else own.content.writeFrom(0, bytes);
  own.extras = { ...own.extras, unread: undefined };
  return undefined;
}

function merge(store: MemoryStore, directory: Directory, source: DirectorySource): Outcome {
  const whole = readInDirectory(store, directory);
  if (whole instanceof Failure) return whole;
  const own = store.tree.edit(whole);
  own.extras = { ...own.extras, unread: source, isMirror: false };
  store.tree.knownDirectories.clear();
  return undefined;
}

/** It belongs to the configured user, whoever's call reads it in. */
function toInode({ tree, platform, configuration }: MemoryStore, source: Source, parent: Directory): Inode {
  const { disk } = tree;
  const { kind, mode, modified, accessed = modified, born = modified, extended: attributes } = source;
  const ownership = platform.permissions.ofNew(configuration.user, kind, mode, 0, parent);
  let node: Inode;
  if (source.kind === 'directory') {
    node = new Directory(disk.owner, ownership, modified);
    node.extras = { attributes, unread: source };
  } else if (source.kind === 'file') {
    node = new FileInode(disk.owner, ownership, modified, new RegularFile(disk));
    node.content.resize(source.size);
    node.extras = { attributes, unread: source, source };
  } else {
    node = new SymbolicLink(disk.owner, ownership, modified, source.target, source.type);
    node.extras = attributes && { attributes };
  }
  node.accessed = accessed;
  node.born = born;
  return tree.add(node, parent.device);
}
