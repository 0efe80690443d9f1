import { RegularFile } from './disk/regular-file';
import { Failure } from '../errors/failure';
import { Directory } from './tree/directory';
import { FileInode, type Inode } from './tree/inode';
import { nodeAt, pathOf, type Follow, type Location } from './tree/look-up';
import type { MemoryStore } from './memory-store';

// An alternate data stream is a file inode in a directory that only its owner's `extras.dataStreams` leads to. It has
// bytes of its own. Its other attributes are its owner's.

/** What `file:stream` or `file:stream:$DATA` means. */
export interface StreamPath {
  /** The path of the file or directory that owns the stream. */
  readonly owner: string;
  /** Empty for `file::$DATA`, which is the file's own content. */
  readonly name: string;
}

const DATA_TYPE = '$DATA';
const READ_WRITE = { mode: 0o666, uid: 0, gid: 0 };

/** The stream that a location stands for, if its name is no file's only because it is a stream's. */
export function streamPathOf(store: MemoryStore, { directory, name, node }: Location): StreamPath | undefined {
  const separator = node === Failure.illegalName ? store.platform.rules.streamSeparator : undefined;
  if (separator === undefined) return undefined;
  const [owner = '', stream = '', type, ...rest] = name.split(separator);
  const isWellFormed = type === undefined ? stream !== '' : type.toUpperCase() === DATA_TYPE && rest.length === 0;
  if (!isWellFormed) return undefined;
  return { owner: store.configuration.pathType.childOf(pathOf(store, directory), owner), name: stream };
}

/** As `MemoryStore.locate`, for a path that may name a stream. That gives the owner's location, with the stream as its node. */
export function locateData(store: MemoryStore, path: string, follow: Follow): Location | Failure {
  const location = store.locate(path, follow);
  return location instanceof Failure || location.node !== Failure.illegalName
    ? location
    : locateStream(store, location, follow);
}

function locateStream(store: MemoryStore, location: Location, follow: Follow): Location | Failure {
  const path = streamPathOf(store, location);
  if (path === undefined) return location;
  const place = store.locate(path.owner, follow);
  if (place instanceof Failure || path.name === '') return place;
  const owner = nodeAt(place);
  return owner instanceof Failure ? owner : { ...place, node: findStream(store, owner, path.name) ?? Failure.notFound };
}

export function findStream({ tree, configuration }: MemoryStore, owner: Inode, name: string): Inode | undefined {
  const streams = owner.extras?.dataStreams;
  const entry = streams === undefined ? undefined : tree.directory(streams).get(configuration.names.canonical(name));
  return entry && tree.get(entry.number);
}

/** The inode whose attributes `node` shows: a stream's owner, or else the inode itself. */
export function ownerOf({ tree }: MemoryStore, node: Inode): Inode {
  const owner = node.extras?.streamOf;
  return owner === undefined ? node : tree.get(owner);
}

export function addStream(store: MemoryStore, owner: Inode, name: string): FileInode {
  const { tree, configuration } = store;
  const { disk } = tree;
  const now = store.now();
  const own = tree.edit(owner);
  const streams =
    own.extras?.dataStreams ?? tree.addDetached(new Directory(disk.owner, READ_WRITE, now), '', own.device).number;
  own.extras = { ...own.extras, dataStreams: streams };
  own.markChanged(now);
  const stream = tree.add(new FileInode(disk.owner, READ_WRITE, now, new RegularFile(disk)), own.device);
  stream.extras = { streamOf: own.number };
  tree.link(tree.directory(streams), configuration.names.canonical(name), name, stream);
  return stream;
}

export function removeStream(store: MemoryStore, stream: Inode): undefined {
  const { tree, configuration } = store;
  tree.edit(ownerOf(store, stream)).changed = store.now();
  tree.unlink(tree.directory(stream.parent), configuration.names.canonical(stream.name), stream);
  store.collect(stream.number);
  return undefined;
}

export function removeAllStreams(store: MemoryStore, owner: Inode): void {
  for (const stream of store.tree.dataStreamsOf(owner)) removeStream(store, stream);
}
