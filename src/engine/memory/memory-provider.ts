import type { Configuration } from '../config/configuration';
import { Random } from '../config/random';
import { Failure } from '../errors/failure';
import { EXECUTE, READ, type User } from '../platform/permissions';
import type { Platform } from '../platform/platform';
import { platforms } from '../platform/platforms';
import type {
  AttributeChanges,
  Attributes,
  ChangeEvent,
  DirectoryEntry,
  LinkType,
  OpenFile,
  OpenOptions,
  Outcome,
  Provider,
  Space,
  Subscription,
} from '../provider/provider';
import type { Inode } from './tree/inode';
import { nodeAt, pathOf, type Location } from './tree/look-up';
import { Misspellings } from './tree/misspellings';
import type { FileSource, Source } from './tree/source';
import { attributesOf, changeAttributes } from './operations/attributes';
import { createDirectory, createLink, createSymbolicLink } from './operations/create';
import { mount } from './operations/mount';
import { LowerFile } from './overlay/lower-file';
import { adopt, capture } from './snapshots/history';
import { initialTree } from './initial-tree';
import { listDirectory } from './operations/list';
import { open } from './operations/open';
import { removeDirectory, unlink } from './operations/remove';
import { rename } from './operations/rename';
import { Snapshot, type StoreState } from './snapshots/snapshot';
import { MemoryStore, storedName } from './memory-store';
import { locateData, ownerOf } from './data-streams';

const SUPERUSER: User = { uid: 0, gid: 0, groups: [], name: 'root' };

/** The provider that keeps its files on a `HeapDisk`. It can also fork, take snapshots and mount other trees. */
export class MemoryProvider implements Provider {
  readonly store: MemoryStore;
  readonly storeIdentity: object = this;
  readonly linkResolver: Provider['linkResolver'] = this;
  /** Tells a `FileSystem` that it can fork and take snapshots. Wrappers do not pass it on. */
  readonly asMemory = this;

  protected constructor(
    readonly configuration: Configuration,
    readonly platform: Platform,
    state: StoreState,
    user = configuration.user,
  ) {
    this.store = new MemoryStore(configuration, platform, state, user);
  }

  static create(configuration: Configuration, platform = platforms[configuration.platform]): MemoryProvider {
    const { tree, workingDirectory } = initialTree(configuration, platform);
    const { seed, umask } = configuration;
    const state = { tree, workingDirectory, random: Random.fromSeed(seed), umask, workingPaths: new Map() };
    return new MemoryProvider(configuration, platform, state);
  }

  static fromSnapshot(snapshot: Snapshot): MemoryProvider {
    const { configuration } = snapshot;
    return new MemoryProvider(configuration, platforms[configuration.platform], snapshot.thaw());
  }

  get random(): Random {
    return this.store.random;
  }

  get user(): User {
    return this.store.user;
  }

  get isOpen(): boolean {
    return this.store.isOpen;
  }

  stat(path: string, follow: boolean): Attributes | Failure {
    const node = this.#find(path, follow);
    return node instanceof Failure ? node : attributesOf(this.store, node);
  }

  access(path: string, wanted: number, follow: boolean): Outcome {
    const node = this.#find(path, follow);
    if (node instanceof Failure) return node;
    return wanted === 0 || this.store.allows(ownerOf(this.store, node), wanted) ? undefined : Failure.accessDenied;
  }

  change(path: string, changes: AttributeChanges, follow: boolean): Outcome {
    return this.#withExisting(path, follow, (node, location) => {
      const via = { directory: location.directory.number, name: storedName(this.store, location) };
      return changeAttributes(this.store, node, via, changes);
    });
  }

  open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    return open(this.store, path, options, mode);
  }

  list(path: string): readonly DirectoryEntry[] | Failure {
    if (this.store.openFileCount >= this.store.maxOpenFiles) return Failure.tooManyOpenFiles;
    const node = this.#find(path, true);
    if (node instanceof Failure) return node;
    if (node.kind !== 'directory') return Failure.notDirectory;
    if (!this.store.allows(node, READ)) return Failure.accessDenied;
    return this.store.checkShared(node, 'read') ?? listDirectory(this.store, node);
  }

  createDirectory(path: string, mode: number): Outcome {
    return createDirectory(this.store, path, mode);
  }

  createSymbolicLink(path: string, target: string, type: LinkType): Outcome {
    return createSymbolicLink(this.store, path, target, type);
  }

  createLink(path: string, existing: string): Outcome {
    return createLink(this.store, path, existing);
  }

  readSymbolicLink(path: string): string | Failure {
    const node = this.#find(path, false);
    if (node instanceof Failure) return node;
    if (node.kind !== 'link') return Failure.notLink;
    this.store.markAccessed(node);
    return node.target;
  }

  realPath(path: string, follow: boolean): string | Failure {
    const following = this.platform.libuv.resolvesNameByName ? 'byName' : 'always';
    const location = locateData(this.store, path, follow ? following : 'beforeSeparator');
    if (location instanceof Failure) return location;
    const node = nodeAt(location);
    if (node instanceof Failure) return node;
    if (node.links === 0) return Failure.notFound;
    if (node.kind === 'directory') return pathOf(this.store, node);
    const stream = node.extras?.streamOf ? `${this.platform.rules.streamSeparator}${node.name}` : '';
    const name = storedName(this.store, location) + stream;
    return this.configuration.pathType.childOf(pathOf(this.store, location.directory), name);
  }

  unlink(path: string): Outcome {
    return unlink(this.store, path);
  }

  removeDirectory(path: string): Outcome {
    return removeDirectory(this.store, path);
  }

  rename(from: string, to: string): Outcome {
    return rename(this.store, from, to);
  }

  space(path: string): Space | Failure {
    return this.#withExisting(path, true, () => {
      const { disk, inodeCount: files } = this.store.tree;
      return { blockSize: disk.blockSize, total: disk.getTotalSpace(), free: disk.getFreeSpace(), files };
    });
  }

  watch(path: string, recursive: boolean, listener: (event: ChangeEvent) => void): Subscription | Failure {
    return this.#withExisting(path, true, (node) =>
      this.store.allows(node, READ) ? this.store.changes.watch(node.number, recursive, listener) : Failure.accessDenied,
    );
  }

  workingDirectory(root?: string): string | Failure {
    const { store } = this;
    const { names, pathType } = this.configuration;
    if (!store.isOpen) return Failure.closed;
    const directory = store.tree.directory(store.workingDirectoryNumber);
    if (directory.links === 0) return Failure.notFound;
    const current = store.workingPaths.get('') ?? pathOf(store, directory);
    if (root === undefined) return current;
    const key = names.canonical(root);
    return names.canonical(pathType.rootOf(current)) === key ? current : (store.workingPaths.get(key) ?? root);
  }

  changeDirectory(path: string): Outcome {
    const { store } = this;
    if (path.length > this.platform.limits.workingDirectoryLength) return Failure.pathTooLong;
    const node = this.#find(path, true);
    if (node instanceof Failure) return node;
    if (node.kind !== 'directory') return Failure.notDirectory;
    if (!store.allows(node, EXECUTE)) return Failure.accessDenied;
    if (this.platform.rules.keepsWorkingDirectoryAsText) this.#rememberWorkingPath(path);

    const { workingDirectory } = store;
    const left = workingDirectory.number;
    store.holds.remove(workingDirectory);
    workingDirectory.number = node.number;
    store.holds.add(workingDirectory);
    store.tree.knownDirectories.clear();
    store.collect(left);
    return undefined;
  }

  close(): void {
    for (const hold of this.store.holds.all()) if (hold instanceof LowerFile) hold.close();
    this.store.isOpen = false;
    this.store.changes.forget(() => true);
  }

  /**
   * Puts a source at `path`, whose parent must exist, at a cost that does not depend on its size. A directory merges
   * into one that is there, in which what is there already wins.
   */
  mount(path: string, source: Source): Outcome {
    return mount(this.store, path, source);
  }

  /** What the bytes of the file at `path` came from, unless they have changed since. */
  sourceOf(path: string): FileSource | undefined {
    const node = this.#find(path, false);
    return node instanceof Failure ? undefined : node.extras?.source;
  }

  /** From now on, remembers the names that find an entry which is spelt otherwise. */
  recordLookUps(): void {
    this.store.misspellings ??= new Misspellings(this.store);
    this.store.tree.knownDirectories.clear();
  }

  runAs<T>(user: User, action: () => T): T {
    return this.store.identity.runAs(user, action);
  }

  snapshot(): Snapshot {
    return new Snapshot(this.configuration, capture(this.store));
  }

  restore(snapshot: Snapshot): void {
    adopt(this.store, snapshot.thaw());
  }

  fork(): MemoryProvider {
    return new MemoryProvider(this.configuration, this.platform, capture(this.store));
  }

  /** A fork in which everything can be read: it runs as root, with no limit on paths, open files or space. */
  inspect(): MemoryProvider {
    const platform = { ...this.platform, limits: { ...this.platform.limits, isPathTooLong: () => false } };
    const inspector = new MemoryProvider(this.configuration, platform, capture(this.store), SUPERUSER);
    inspector.store.openFileCount = -Infinity;
    inspector.store.tree.disk.maxBlockCount = Number.MAX_SAFE_INTEGER;
    return inspector;
  }

  /** Undoes what `action` did if it throws, and then no watcher hears of it. It must close what it opens. */
  atomically(action: () => void): void {
    const { store } = this;
    const before = store.tree.fork();
    const orphans = [...store.orphans];
    try {
      store.changes.withholdDuring(action);
    } catch (error) {
      store.tree = before;
      store.orphans.clear();
      for (const number of orphans) store.orphans.add(number);
      throw error;
    }
  }

  #find(path: string, follow: boolean): Inode | Failure {
    return nodeAt(locateData(this.store, path, follow ? 'always' : 'beforeSeparator'));
  }

  #withExisting<T>(path: string, follow: boolean, use: (node: Inode, location: Location) => T): T | Failure {
    const location = locateData(this.store, path, follow ? 'always' : 'beforeSeparator');
    if (location instanceof Failure) return location;
    const node = nodeAt(location);
    return node instanceof Failure ? node : use(node, location);
  }

  /** The path is absolute: a platform that keeps it as text resolves every path as text first. */
  #rememberWorkingPath(path: string): void {
    const { names, pathType } = this.configuration;
    const left = this.workingDirectory();
    const paths = new Map(this.store.workingPaths).set('', path);
    if (typeof left === 'string') paths.set(names.canonical(pathType.rootOf(left)), left);
    this.store.workingPaths = paths;
  }
}
