import type { HeapDisk } from '../disk/heap-disk';
import { SharedTable } from '../disk/shared-table';
import { compareBytes } from '../../path/name-bytes';
import type { User } from '../../platform/permissions';
import type { Directory } from './directory';
import type { Inode } from './inode';
import { KnownDirectories } from './known-directories';

/** The first two inodes of every tree: a directory that no path leads to, and the null device in it. */
export const DEVICE_DIRECTORY = 1;
export const NULL_DEVICE = 2;

/** The inodes of a file system, by number. It forks in constant time, and checks nothing. */
export class Tree {
  readonly knownDirectories = new KnownDirectories();
  /** Rewrites each path before it is looked up, so that one in a mounted host's syntax finds its file. */
  translatePath: ((path: string) => string) | undefined = undefined;
  readonly #inodes: SharedTable<Inode>;
  /** The number of each root directory, by the root's canonical form. Filled once, before any fork. */
  readonly #roots: Map<string, number>;
  /** Numbers are never used twice. Only a tree that is rebuilt with its old numbers sets it, to a free one. */
  nextNumber: number;

  private constructor(
    readonly disk: HeapDisk,
    inodes: SharedTable<Inode>,
    roots: Map<string, number>,
    nextNumber: number,
    public inodeCount: number,
  ) {
    this.#inodes = inodes;
    this.#roots = roots;
    this.nextNumber = nextNumber;
  }

  static empty(disk: HeapDisk): Tree {
    return new Tree(disk, new SharedTable(), new Map(), DEVICE_DIRECTORY, 0);
  }

  find(number: number): Inode | undefined {
    return this.#inodes.get(number);
  }

  /** For a number that an entry or an open file holds, and that therefore exists. */
  get(number: number): Inode {
    return this.#inodes.get(number)!;
  }

  /** For a number that is known to be a directory's. */
  directory(number: number): Directory {
    return this.#inodes.get(number) as Directory;
  }

  /** The directory that the text up to `end` is known to lead this user to. */
  knownDirectory(text: string, end: number, user: User): Directory | undefined {
    const number = this.knownDirectories.get(text, end, user);
    // Numbers are never used twice, so it is that directory or nothing.
    const directory = number === undefined ? undefined : (this.#inodes.get(number) as Directory | undefined);
    return directory !== undefined && directory.links > 0 ? directory : undefined;
  }

  root(key: string): Directory | undefined {
    const number = this.#roots.get(key);
    return number === undefined ? undefined : this.directory(number);
  }

  /** The inode's present state, as an object that may be changed. */
  edit<T extends Inode>(node: T): T {
    const { disk } = this;
    if (node.owner === disk.owner) return node;
    // The caller's object may predate an earlier edit. A copy is always of its original's class.
    const present = this.get(node.number) as T;
    if (present.owner === disk.owner) return present;
    const copy = present.copyFor(disk) as T;
    this.#inodes.set(copy.number, copy, disk.owner);
    return copy;
  }

  /** Numbers a new inode, which has no name yet. */
  add<T extends Inode>(node: T, device: number): T {
    node.number = this.nextNumber++;
    node.device = device;
    this.#inodes.set(node.number, node, this.disk.owner);
    this.inodeCount++;
    return node;
  }

  /** Adds a directory that is in no other. */
  addDetached(directory: Directory, name: string, device: number): Directory {
    this.add(directory, device);
    directory.parent = directory.number;
    directory.name = name;
    directory.links = 1;
    return directory;
  }

  addRoot(key: string, directory: Directory, name: string): Directory {
    this.#roots.set(key, this.addDetached(directory, name, this.#roots.size + 1).number);
    return directory;
  }

  /** The alternate data streams of a file or directory, by name. */
  dataStreamsOf(node: Inode): Inode[] {
    const streams = node.extras?.dataStreams;
    const entries = streams === undefined ? [] : this.directory(streams).list(compareBytes);
    return entries.map(({ number }) => this.get(number));
  }

  /** Forgets an inode that has no names, with its streams, and gives their blocks back. */
  free(node: Inode): void {
    const streams = node.extras?.dataStreams;
    if (streams !== undefined) for (const each of [...this.dataStreamsOf(node), this.get(streams)]) this.free(each);
    if (node.kind === 'file') this.edit(node).content.truncate(0);
    this.#inodes.set(node.number, undefined, this.disk.owner);
    this.inodeCount--;
  }

  link(directory: Directory, key: string, name: string, node: Inode): void {
    const kept = detached(name);
    this.edit(directory).add(key === name ? kept : detached(key), { name: kept, kind: node.kind, number: node.number });
    const own = this.edit(node);
    if (own.parent !== 0 && own.kind === 'directory') this.knownDirectories.forget(own.number);
    own.links++;
    own.parent = directory.number;
    own.name = kept;
  }

  unlink(directory: Directory, key: string, node: Inode): void {
    this.edit(directory).remove(key);
    const own = this.edit(node);
    own.links--;
    if (own.kind !== 'directory') return;
    if (own.size === 0) this.knownDirectories.forgetEmpty(own.number);
    else this.knownDirectories.forget(own.number);
  }

  /** Whether `directory` is `ancestor` or lies below it. */
  isWithin(directory: Directory, ancestor: Inode): boolean {
    let current = directory;
    while (current.number !== ancestor.number && !current.isRoot) current = this.directory(current.parent);
    return current.number === ancestor.number;
  }

  /** The inode and all that are below it, each directory before its entries. */
  subtreeOf(top: Inode): Inode[] {
    const nodes = [top];
    for (const node of nodes)
      if (node.kind === 'directory') for (const { number } of node.entries()) nodes.push(this.get(number));
    return nodes;
  }

  /** The root that `directory` is under, then each name down to it. */
  namesOf(directory: Directory): string[] {
    const names = [directory.name];
    for (let current = directory; !current.isRoot; names.push(current.name)) current = this.directory(current.parent);
    return names.reverse();
  }

  /** The numbers of the inodes that are not the very same object in `other`, in time that follows their count. */
  numbersApartFrom(other: Tree): number[] {
    return this.#inodes.indexesApartFrom(other.#inodes);
  }

  /** The numbers of the root directories, in the configuration's order. */
  rootNumbers(): number[] {
    return [...this.#roots.values()];
  }

  /** An equal tree. From now on, each of the two copies what it changes. */
  fork(): Tree {
    const fork = new Tree(this.disk.fork(), this.#inodes.fork(), this.#roots, this.nextNumber, this.inodeCount);
    fork.translatePath = this.translatePath;
    return fork;
  }
}

/** V8 keeps a slice of this many characters or more as a view, which would keep the whole path alive. */
const SHORTEST_VIEW = 13;

/** A copy of the text that is no such view. */
function detached(slice: string): string {
  return slice.length < SHORTEST_VIEW ? slice : [slice[0], slice.slice(1)].join('');
}
