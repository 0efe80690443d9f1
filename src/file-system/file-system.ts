import type { PlatformPath } from 'node:path';
import { Configuration } from '../config/configuration';
import { toUser, type UserOptions } from '../config/user';
import {
  ClosedFileSystemException,
  IllegalArgumentException,
  UnsupportedOperationException,
} from '../errors/exceptions';
import { illegalArgument, requireInteger, requireOptions } from '../errors/illegal-argument';
import { MemoryProvider } from '../memory/memory-provider';
import { Snapshot } from '../memory/snapshot';
import type { UserPrincipalLookupService } from '../nio/attributes/principals';
import { Face } from '../nio/face';
import type { FileStore } from '../nio/file-store';
import type { Path } from '../nio/path';
import { newPathMatcher, type PathMatcher } from '../nio/path-matcher';
import { WatchService } from '../nio/watch/watch-service';
import { ProcessState, type Context } from '../node/context';
import { createFsModule, type FsModule } from '../node/fs-module';
import { createPathModule } from '../node/path-module';
import { addressUnder } from '../provider/address';
import type { Provider } from '../provider/provider';
import type { FileTree } from './file-tree';
import { TreeLoader } from './tree-loader';
import { toFlatObject, toPicture } from './tree-views';

declare module '../nio/path' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- `nio/` comes first, so it cannot name the class.
  interface OwningFileSystem extends FileSystem {}
}

let unnamedCount = 0;

export interface FileSystemOptions {
  /** Tells this file system from others in messages and URIs. By default a generated one. */
  readonly name?: string;
  /** What it holds at the start, besides its working directory. */
  readonly files?: FileTree;
}

/** A new file system in memory, which holds only its working directory and `options.files`. */
export function newFileSystem(configuration = Configuration.unix(), options: FileSystemOptions = {}): FileSystem {
  if (!(configuration instanceof Configuration)) {
    const allowed = 'a Configuration, such as Configuration.unix() or the result of a builder’s build()';
    throw illegalArgument('newFileSystem(): the first argument', allowed, configuration);
  }
  requireOptions('newFileSystem()', options, ['name', 'files']);
  const { name, files } = options;
  if (name !== undefined && (typeof name !== 'string' || name === ''))
    throw illegalArgument('name', 'a string that is not empty', name);
  const fileSystem = new FileSystem(MemoryProvider.create(configuration), { name });
  if (files !== undefined) fileSystem.load(files);
  return fileSystem;
}

/** A file system, with its faces. */
export class FileSystem implements Disposable {
  /** Tells this file system from others in messages and URIs. */
  readonly name: string;
  readonly #provider: Provider;
  readonly #onClose: (() => void) | undefined;
  readonly #state: ProcessState;
  #fs: FsModule | undefined;
  #path: PlatformPath | undefined;
  #face: Face | undefined;

  /** @internal */
  constructor(provider: Provider, { name, onClose }: { name?: string; onClose?: () => void } = {}) {
    this.name = name ?? `unnamed-${++unnamedCount}`;
    this.#provider = provider;
    this.#onClose = onClose;
    this.#state = new ProcessState(provider);
  }

  get configuration(): Configuration {
    return this.#provider.configuration;
  }

  /**
   * The primitives as the faces reach them, faults and all.
   * @internal
   */
  get provider(): Provider {
    return this.#state.provider;
  }

  /**
   * The provider, for what only one in memory can do.
   * @internal
   */
  memoryProvider(action: string): MemoryProvider {
    const provider = this.#open();
    if (provider instanceof MemoryProvider) return provider;
    throw new UnsupportedOperationException(`${action} needs a file system in memory, and ${this.name} is not one.`);
  }

  /** @internal */
  get processState(): ProcessState {
    return this.#state;
  }

  /** All of `node:fs`, on this file system. */
  get fs(): FsModule {
    return (this.#fs ??= createFsModule(this.#state));
  }

  /** `node:path` for this file system's platform and working directory. */
  get path(): PlatformPath {
    return (this.#path ??= createPathModule(this.#state));
  }

  /** The path that these parts make when joined with the separator. Empty parts are left out. */
  getPath(first: string, ...more: string[]): Path {
    return this.#nio().getPath(first, more);
  }

  /**
   * The path for which `toUri()` gives this URI.
   * @internal
   */
  getPathOfUri(uri: string | URL): Path {
    return this.#nio().getPathOfUri(String(uri));
  }

  /** A matcher for `glob:pattern` or `regex:pattern`. It ignores the differences that `Path.equals` ignores. */
  getPathMatcher(syntaxAndPattern: string): PathMatcher {
    return newPathMatcher(this.#nio(), syntaxAndPattern);
  }

  /** What parts the names of a path. */
  getSeparator(): string {
    return this.configuration.pathType.separator;
  }

  /** The roots, in the configuration's order. */
  getRootDirectories(): Path[] {
    return this.configuration.roots.map((root) => this.getPath(root));
  }

  /** The one store that holds the files of all roots. */
  getFileStores(): FileStore[] {
    return [this.#nio().store];
  }

  /** The names of the attribute views that `Files` offers here. */
  supportedFileAttributeViews(): Set<string> {
    return new Set(this.configuration.attributeViews);
  }

  /** Finds users and groups by name. */
  getUserPrincipalLookupService(): UserPrincipalLookupService {
    return this.#nio().principals;
  }

  /** A new service with which directories can be registered, to hear of changes to their entries. */
  newWatchService(): WatchService {
    return new WatchService(this.#nio());
  }

  /** Whether every change is refused. */
  isReadOnly(): boolean {
    return this.#nio().store.isReadOnly();
  }

  /** The working directory, as `process.cwd()` gives it. */
  cwd(): string {
    return this.#state.workingDirectory();
  }

  /** Changes the working directory, as `process.chdir()` does. */
  chdir(directory: string): void {
    this.#state.changeDirectory(directory);
  }

  /** Returns the umask and, given a new one, sets it, as `process.umask()` does. */
  umask(mask?: number): number {
    const provider = this.memoryProvider('umask()');
    const old = provider.umask;
    if (mask !== undefined) provider.umask = requireInteger('umask', mask, 0, 0o777);
    return old;
  }

  /** Runs `action` as another user. That holds for all that it starts, also after an `await`, and for nothing else. */
  runAs<T>(user: UserOptions, action: () => T): T {
    if (typeof action !== 'function') throw illegalArgument('runAs(): action', 'a function', action);
    return this.memoryProvider('runAs()').runAs(toUser(user), action);
  }

  /** Adds files, and replaces those that exist. In memory, it has changed nothing if it throws. */
  load(files: FileTree): void {
    const provider = this.#open();
    if (!(provider instanceof MemoryProvider)) {
      return new TreeLoader(this.#state.sync, 'files', (action) => action()).load(files);
    }
    const loader = new TreeLoader(this.#state.sync, 'files', (action) => this.runAs(0, action));
    provider.atomically(() => loader.load(files));
  }

  /**
   * The files as text by absolute path, for assertions, with `null` for an empty directory. It leaves out symbolic
   * links and attributes, ignores permissions, and moves no access time.
   */
  toJSON(): Record<string, string | null> {
    return toFlatObject(this.#inspect());
  }

  /** A picture of the directory tree: all of it, or what is under `path`. */
  toTree(path?: string): string {
    const context = this.#inspect();
    return toPicture(context, path === undefined ? this.configuration.roots : [context.path(path)]);
  }

  /** The present state, to `restore` later. It costs the same however many files there are. */
  snapshot(): Snapshot {
    return this.memoryProvider('snapshot()').snapshot();
  }

  /**
   * Goes back, or forward, to a snapshot of a file system with the same configuration. An open file that the
   * snapshot lacks stays open, as if it had been deleted. Watchers hear nothing of it.
   */
  restore(snapshot: Snapshot): void {
    if (!(snapshot instanceof Snapshot))
      throw illegalArgument('restore(): snapshot', 'a result of snapshot()', snapshot);
    if (snapshot.configuration !== this.configuration) {
      throw new IllegalArgumentException(
        'restore(): the snapshot is of a file system with another Configuration object.',
      );
    }
    this.memoryProvider('restore()').restore(snapshot);
    this.#state.forgetWorkingDirectory();
  }

  /** A separate file system with the same files, and none open. It costs the same however many files there are. */
  fork(): FileSystem {
    return new FileSystem(this.memoryProvider('fork()').fork());
  }

  isOpen(): boolean {
    return this.#provider.isOpen;
  }

  /** Stops the watchers. Every later call fails with a `ClosedFileSystemException`. Closing twice is harmless. */
  close(): void {
    if (!this.#provider.isOpen) return;
    this.#face?.close();
    this.#state.close();
    try {
      this.#provider.close();
    } finally {
      this.#onClose?.();
    }
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #nio(): Face {
    return (this.#face ??= new Face(this.provider, {
      fileSystem: this,
      name: this.name,
      address:
        this.#provider.address ??
        addressUnder(`heapfs://${encodeURIComponent(this.name.toWellFormed())}`, this.configuration.pathType),
    }));
  }

  #open(): Provider {
    if (!this.#provider.isOpen) throw new ClosedFileSystemException();
    return this.#provider;
  }

  #inspect(): Context {
    const provider = this.#open();
    return new ProcessState(provider instanceof MemoryProvider ? provider.inspect() : provider).sync;
  }
}
