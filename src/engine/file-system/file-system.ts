import type { posix } from 'node:path';
import { types } from '../../runtime/values';
import type { Configuration } from '../config/configuration';
import { toUser, type UserOptions } from '../config/user';
import {
  ClosedFileSystemException,
  IllegalArgumentException,
  IllegalStateException,
  UnsupportedOperationException,
} from '../errors/exceptions';
import { illegalArgument, requireFunction, requireInteger } from '../errors/illegal-argument';
import { runAll } from '../errors/run-all';
import { aftermath, type CrashOptions } from '../faults/crashes/aftermath';
import { WriteLog } from '../faults/crashes/write-log';
import { Faults } from '../faults/faults';
import { ObservedProvider } from '../faults/observed-provider';
import type { Observer } from '../faults/observer';
import { Trace } from '../faults/trace';
import { MemoryProvider } from '../memory/memory-provider';
import { addUnlisted } from '../memory/operations/unlisted';
import { holdOpen, type HeldFile, type HoldOptions } from '../memory/other-program';
import { openSaved } from '../memory/snapshots/saved/open-saved';
import { save } from '../memory/snapshots/saved/save';
import { Snapshot } from '../memory/snapshots/snapshot';
import type { UserPrincipalLookupService } from '../nio/attributes/principals';
import { Face } from '../nio/face';
import type { FileStore } from '../nio/file-store';
import type { Path } from '../nio/path';
import { newPathMatcher, type PathMatcher } from '../nio/path-matcher';
import { WatchService } from '../nio/watch/watch-service';
import { ProcessState, type Context } from '../node/context';
import { createFsModule, type FsModule } from '../node/fs-module';
import { createPathModule } from '../node/path-module';
import { addressUnder, type Address } from '../provider/address';
import type { Provider } from '../provider/provider';
import type { FileTree } from './trees/file-tree';
import { checkPortability, type PortabilityFinding, type PortabilityOptions } from './analysis/portability';
import { keepOwnFiles } from './trees/own-files';
import { generateName, rememberUnnamed, uriOfName } from './uris/registry';
import { TreeLoader } from './trees/tree-loader';
import { toFlatObject, toPicture } from './trees/tree-views';

declare module '../nio/path' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- `nio/` comes first, so it cannot name the class.
  interface OwningFileSystem extends FileSystem {}
}

/**
 * A file system. Make one with `newFileSystem()`. Use its files through `fs`, as in Node, or through `getPath()` and
 * `Files`, as in Java. Once it is closed, a call that needs its files throws a `ClosedFileSystemException`.
 * @example
 * disk.fs.writeFileSync('a.txt', 'text');
 * assert.equal(Files.readString(disk.getPath('a.txt')), 'text');
 */
export class FileSystem implements Disposable {
  /** Tells this file system from others in messages and URIs. */
  readonly name: string;
  readonly #provider: Provider;
  readonly #memory: MemoryProvider | undefined;
  readonly #observed: ObservedProvider;
  readonly #state: ProcessState;
  readonly #hasOwnName: boolean;
  #fs: FsModule | undefined;
  #path: typeof posix | undefined;
  #face: Face | undefined;
  #faults: Faults | undefined;
  #writeLog: WriteLog | undefined;
  #hiddenWhileEmpty: readonly string[] | undefined;
  #closeActions: (() => void)[] | undefined;

  /**
   * `state` is for a provider whose descriptors and fault rules are kept in another thread.
   * @internal
   */
  constructor(
    provider: Provider & { readonly asMemory?: MemoryProvider },
    { name, state }: { name?: string; state?: ProcessState } = {},
  ) {
    this.name = name ?? generateName();
    this.#hasOwnName = name !== undefined;
    this.#provider = provider;
    this.#memory = provider.asMemory;
    this.#observed = new ObservedProvider(provider);
    this.#state = state ?? new ProcessState(this.#observed);
  }

  /** How it is set up. */
  get configuration(): Configuration {
    return this.#provider.configuration;
  }

  /**
   * The primitives as `fs` and `Files` reach them, faults and all.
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
    this.#requireOpen();
    if (this.#memory) return this.#memory;
    throw new UnsupportedOperationException(`${action} needs a file system in memory, and ${this.name} is not one.`);
  }

  /** @internal */
  get observer(): Observer {
    return this.#observed.observe();
  }

  /** @internal */
  whenClosed(action: () => void): void {
    (this.#closeActions ??= []).push(action);
  }

  /**
   * Has `toJSON()` and `toTree()` leave out these files and directories, and their parents, while they are empty. Forks
   * show them.
   * @internal
   */
  hideWhileEmpty(directories: readonly string[]): void {
    this.#hiddenWhileEmpty = directories;
  }

  /** @internal */
  get memoryIfAny(): MemoryProvider | undefined {
    return this.#memory;
  }

  /** @internal */
  get hiddenWhileEmpty(): readonly string[] {
    return this.#hiddenWhileEmpty ?? [];
  }

  /**
   * Makes these absolute paths directories that can be entered and written to, but that show in no listing while they
   * are empty. A path that exists, or cannot be made, is passed over. Forks and snapshots have them too.
   * @internal
   */
  addUnlistedDirectories(directories: readonly string[]): void {
    const { store } = this.memoryProvider('addUnlistedDirectories()');
    for (const directory of directories) addUnlisted(store, this.#state.sync.path(directory));
  }

  /**
   * For reading files without side effects. In memory, it ignores permissions and faults, and moves no access time.
   * @internal
   */
  inspect(): Context {
    this.#requireOpen();
    return new ProcessState(this.#memory?.inspect() ?? this.#provider).sync;
  }

  /** @internal */
  get processState(): ProcessState {
    return this.#state;
  }

  /** @internal */
  get face(): Face {
    return (this.#face ??= new Face(this.#observed, {
      fileSystem: this,
      name: this.name,
      address: this.#address(),
    }));
  }

  /** @internal */
  get faceIfUsed(): Face | undefined {
    return this.#face;
  }

  /** @internal */
  get fsIfUsed(): FsModule | undefined {
    return this.#fs;
  }

  /**
   * All of `node:fs`, on this file system. Its calls throw the errors that Node throws on this file system's platform.
   * @example
   * await disk.fs.promises.writeFile('a.txt', 'text');
   * assert.deepEqual(disk.fs.readdirSync('.'), ['a.txt']);
   * assert.throws(() => disk.fs.mkdirSync('a.txt'), { code: 'EEXIST' });
   */
  get fs(): FsModule {
    return (this.#fs ??= createFsModule(this.#state));
  }

  /**
   * `node:path` for this file system's platform and working directory.
   * @example
   * const { path } = newFileSystem(Configuration.windows());
   * assert.equal(path.resolve('src', 'a.ts'), 'C:\\work\\src\\a.ts');
   */
  get path(): typeof posix {
    return (this.#path ??= createPathModule(this.#state));
  }

  /**
   * Makes operations fail, fall short or wait, and changes limits.
   * @example
   * disk.faults.inject({ op: 'write', code: 'ENOSPC' });
   * assert.throws(() => disk.fs.writeFileSync('a.txt', 'text'), { code: 'ENOSPC' });
   */
  get faults(): Faults {
    return (this.#faults ??= new Faults(this.observer, this.#memory?.store));
  }

  /**
   * The path that these parts make when joined with the separator. Empty parts are left out.
   * @throws `InvalidPathException` if the text is not a valid path on this platform.
   * @example
   * assert.equal(String(disk.getPath('src', 'a.ts').toAbsolutePath()), '/work/src/a.ts');
   */
  getPath(first: string, ...more: string[]): Path {
    return this.face.getPath(first, more);
  }

  /**
   * The path for which `toUri()` gives this URI.
   * @internal
   */
  getPathOfUri(uri: string | URL): Path {
    return this.face.getPathOfUri(String(uri));
  }

  /**
   * A matcher for `glob:pattern` or `regex:pattern`. It ignores the differences that `Path.equals` ignores.
   * @throws `PatternSyntaxException` if the pattern is malformed.
   * @throws `IllegalArgumentException` if no syntax is named, and `UnsupportedOperationException` for an unknown one.
   * @example
   * assert.ok(disk.getPathMatcher('glob:src/*.{ts,js}').matches(disk.getPath('src/a.ts')));
   */
  getPathMatcher(syntaxAndPattern: string): PathMatcher {
    return newPathMatcher(this.face, syntaxAndPattern);
  }

  /** The separator between the names of a path. */
  getSeparator(): string {
    return this.configuration.pathType.separator;
  }

  /** The roots, in the configuration's order. */
  getRootDirectories(): Path[] {
    return this.configuration.roots.map((root) => this.getPath(root));
  }

  /** The stores that hold its files: in memory, one for all roots. */
  getFileStores(): FileStore[] {
    return [...this.face.stores];
  }

  /** The names of the attribute views that `Files` offers here. */
  supportedFileAttributeViews(): Set<string> {
    return new Set(this.configuration.attributeViews);
  }

  /** Finds users and groups by name. */
  getUserPrincipalLookupService(): UserPrincipalLookupService {
    return this.face.principals;
  }

  /** A new service with which directories can be registered, to hear of changes to their entries. */
  newWatchService(): WatchService {
    return new WatchService(this.face);
  }

  /** Whether every change is refused. */
  isReadOnly(): boolean {
    return this.face.store.isReadOnly();
  }

  /** The working directory, as `process.cwd()` gives it. */
  cwd(): string {
    return this.#state.workingDirectory();
  }

  /**
   * Changes the working directory, as `process.chdir()` does.
   * @throws Node's error, such as `ENOENT`, if the directory cannot be entered.
   * @example
   * disk.load({ src: {} });
   * disk.chdir('src');
   * assert.equal(disk.cwd(), '/work/src');
   */
  chdir(directory: string): void {
    this.#state.changeDirectory(directory);
  }

  /** Returns the umask and, given a new one, sets it, as `process.umask()` does. */
  umask(mask?: number): number {
    const { store } = this.memoryProvider('umask()');
    const old = store.umask;
    if (mask !== undefined) store.umask = requireInteger('umask', mask, 0, 0o777);
    return old;
  }

  /**
   * Runs `action` as another user. That holds for all that it starts, also after an `await`, and for nothing else.
   * @throws `IllegalArgumentException` if `user` is not valid.
   * @throws `UnsupportedOperationException` if the file system is not in memory.
   * @example
   * disk.load({ secret: file({ mode: 0o600 }) });
   * assert.throws(() => disk.runAs({ uid: 2000 }, () => disk.fs.readFileSync('secret')), { code: 'EACCES' });
   */
  runAs<T>(user: UserOptions, action: () => T): T {
    requireFunction('runAs(): action', action);
    return this.memoryProvider('runAs()').runAs(toUser(user), action);
  }

  /**
   * Adds files, and replaces those that exist. In memory, it meets no fault, and changes nothing if it throws.
   * @throws `IllegalArgumentException` if an entry cannot be made. The message names its key.
   * @example
   * disk.load({ 'src/a.ts': 'export {}', out: {} });
   * assert.deepEqual(disk.fs.readdirSync('.'), ['out', 'src']);
   */
  load(files: FileTree): void;
  /** The same, with relative keys starting at `cwd`. */
  load(files: FileTree, cwd: string | undefined): void;
  load(files: FileTree, cwd?: string): void {
    this.#requireOpen();
    const memory = this.#memory;
    const context = memory ? new ProcessState(memory).sync : this.#state.sync;
    const start = cwd === undefined ? undefined : context.path(cwd, 'cwd');
    const loader = new TreeLoader(context, this, (action) => (memory ? this.runAs(0, action) : action()));
    if (!memory) return loader.load(files, start);
    memory.atomically(() => loader.load(files, start));
    if (this.#writeLog) this.trackDurability();
  }

  /**
   * The files as text by absolute path, for assertions, with `null` for an empty directory. It leaves out symbolic
   * links and attributes, ignores permissions, and moves no access time.
   * @throws `UnsupportedOperationException` on the real disk, where it needs a path.
   * @example
   * disk.load({ 'a.txt': 'text', out: {} });
   * assert.deepEqual(disk.toJSON(), { '/work/a.txt': 'text', '/work/out': null });
   */
  toJSON(): Record<string, string | null>;
  /** Only what is in the directory at `path`, or the file there. A single name that nothing has is ignored. */
  toJSON(path: string | undefined): Record<string, string | null>;
  toJSON(path?: string): Record<string, string | null> {
    // `JSON.stringify` passes the key under which it found this object. So a single name is a path only if it exists.
    const mayBeKey = typeof path === 'string' && /^[^\\/]*$/.test(path);
    if (path !== undefined && !(mayBeKey && this.inspect().provider.access(path, 0, false))) {
      const context = this.#inspectOwn([], path === '/');
      return toFlatObject(context, [context.resolve(context.path(path))]);
    }
    if (this.#provider.isPermanent) {
      throw new UnsupportedOperationException('toJSON() would read the whole real disk. Give it a path.');
    }
    return toFlatObject(this.#inspectOwn(this.#hiddenWhileEmpty), this.configuration.roots);
  }

  /**
   * A picture of the directory tree: all of it, or what is under `path`.
   * @throws Node's error, such as `ENOENT`, if there is nothing at `path`.
   * @example
   * disk.load({ src: { 'a.ts': 'export {}' } });
   * assert.match(disk.toTree('src'), /└─+ a\.ts/);
   */
  toTree(path?: string): string {
    const context = this.#inspectOwn(path === undefined ? this.#hiddenWhileEmpty : [], (path ?? '/') === '/');
    return toPicture(context, path === undefined ? this.configuration.roots : [context.path(path)]);
  }

  /**
   * The present state, to `restore` later. It costs the same however many files there are.
   * @throws `UnsupportedOperationException` if the file system is not in memory.
   * @example
   * const before = disk.snapshot();
   * disk.fs.writeFileSync('a.txt', 'text');
   * disk.restore(before);
   * assert.ok(!disk.fs.existsSync('a.txt'));
   */
  snapshot(): Snapshot {
    return this.memoryProvider('snapshot()').snapshot();
  }

  /**
   * The present state, or a snapshot, as bytes that `restore` takes in any later version of heapfs.
   * @throws `UnsupportedOperationException` if the file system is not in memory.
   * @example
   * disk.load({ 'a.txt': 'text' });
   * const other = newFileSystem();
   * other.restore(disk.save());
   * assert.deepEqual(other.toJSON(), { '/work/a.txt': 'text' });
   */
  save(snapshot?: Snapshot): Uint8Array {
    if (snapshot === undefined) return save(this.memoryProvider('save()'));
    if (snapshot instanceof Snapshot) return save(MemoryProvider.fromSnapshot(snapshot));
    throw illegalArgument('save(): snapshot', 'a result of snapshot()', snapshot);
  }

  /**
   * Goes to a snapshot of a file system with the same configuration, or to a saved state of any. If it throws, it has
   * changed nothing. An open file that the new state lacks stays open, as if it had been deleted. Watchers hear nothing.
   * @throws `InvalidSnapshotException` if saved bytes are damaged, or do not fit this file system.
   * @throws `IllegalArgumentException` if a snapshot has another configuration, or a saved name is not allowed here.
   * @throws `UnsupportedOperationException` if the file system is not in memory.
   * @example
   * disk.load({ 'a.txt': 'old' });
   * const before = disk.snapshot();
   * disk.fs.writeFileSync('a.txt', 'new');
   * disk.restore(before);
   * assert.equal(disk.fs.readFileSync('a.txt', 'utf8'), 'old');
   */
  restore(state: Snapshot | Uint8Array): void {
    const provider = this.memoryProvider('restore()');
    const snapshot = types.isUint8Array(state) ? openSaved(state, provider.store) : state;
    if (!(snapshot instanceof Snapshot))
      throw illegalArgument('restore(): state', 'a result of snapshot() or save()', state);
    if (snapshot.configuration !== this.configuration) {
      throw new IllegalArgumentException(
        'restore(): the snapshot is of a file system with another Configuration object. Pass disk.save(snapshot) instead.',
      );
    }
    this.#observed.leaveWorkingDirectory();
    provider.restore(snapshot);
    this.#state.forgetWorkingDirectory();
    if (this.#writeLog) this.trackDurability();
  }

  /**
   * A separate file system with the same files, and none open. It costs the same however many files there are.
   * @throws `UnsupportedOperationException` if the file system is not in memory.
   * @example
   * const copy = disk.fork();
   * copy.fs.writeFileSync('a.txt', 'text');
   * assert.ok(!disk.fs.existsSync('a.txt'));
   */
  fork(): FileSystem {
    return new FileSystem(this.memoryProvider('fork()').fork());
  }

  /**
   * Starts to record the operations that `fs` and `Files` make.
   * @example
   * const trace = disk.trace();
   * disk.fs.writeFileSync('a.txt', 'text');
   * assert.match(String(trace), /write \/work\/a.txt 4 bytes/);
   */
  trace(): Trace {
    return new Trace(this.observer);
  }

  /**
   * Treats the present state as synced, and from now on records which changes are synced, for `crash`.
   * @throws `UnsupportedOperationException` if the file system is not in memory.
   * @example
   * disk.trackDurability();
   * disk.fs.writeFileSync('a.txt', 'text'); // Not synced.
   * assert.ok(!disk.crash().fs.existsSync('a.txt'));
   */
  trackDurability(): void {
    const { store } = this.memoryProvider('trackDurability()');
    if (this.#writeLog) this.observer.listeners.delete(this.#writeLog);
    this.observer.listeners.add((this.#writeLog = new WriteLog(store)));
  }

  /**
   * A new file system with what a machine could find if it lost power now. This one goes on as it is.
   * @throws `IllegalStateException` unless `trackDurability()` was called first.
   * @example
   * disk.load({ settings: 'old' });
   * disk.trackDurability();
   * disk.fs.writeFileSync('settings', 'new'); // Not synced.
   * assert.equal(disk.crash().fs.readFileSync('settings', 'utf8'), 'old');
   */
  crash(options: CrashOptions = {}): FileSystem {
    this.#requireOpen();
    const log = this.#writeLog;
    if (log) return new FileSystem(MemoryProvider.fromSnapshot(aftermath(log, log.moment, options)));
    throw new IllegalStateException('crash() needs to know what was synced. Call trackDurability() before the writes.');
  }

  /**
   * Has another program, such as a virus scanner, hold a file or directory open until the result is closed. On
   * Windows, what it does not share fails with EBUSY, and a rename over it with EPERM. Elsewhere nothing fails.
   * @throws Node's error, such as `ENOENT`, if the file cannot be opened.
   * @throws `UnsupportedOperationException` if the file system is not in memory.
   * @example
   * const disk = newFileSystem(Configuration.windows(), { files: { 'a.txt': 'text' } });
   * const scanner = disk.holdOpen('a.txt');
   * assert.throws(() => disk.fs.unlinkSync('a.txt'), { code: 'EBUSY' });
   * scanner.close();
   */
  holdOpen(path: string, options?: HoldOptions): HeldFile {
    const { sync } = this.#state;
    const systemPath = sync.path(path);
    return sync.check(holdOpen(this.memoryProvider('holdOpen()').store, systemPath, options), 'open', systemPath);
  }

  /**
   * What works here and would fail on Linux, macOS or Windows: names, paths and recorded look-ups.
   * @throws `IllegalArgumentException` if an option is wrong.
   * @example
   * disk.load({ 'what?.txt': '' });
   * assert.equal(disk.checkPortability()[0]?.path, '/work/what?.txt');
   */
  checkPortability(options?: PortabilityOptions): PortabilityFinding[] {
    return checkPortability(this.#inspectOwn(), this.#memory?.store.misspellings?.all() ?? [], options);
  }

  /** From now on, `checkPortability` also reports look-ups that work only because case or normalization is ignored. */
  recordLookUps(): void {
    this.memoryProvider('recordLookUps()').recordLookUps();
  }

  /** Whether it has not been closed. */
  isOpen(): boolean {
    return this.#provider.isOpen;
  }

  /**
   * Stops the watchers. Every later call fails with a `ClosedFileSystemException`. Closing twice is harmless.
   * If a zip archive cannot be written, this throws and its file system stays open.
   * @throws `UnsupportedOperationException` for the real disk, which cannot be closed.
   * @example
   * disk.close();
   * assert.throws(() => disk.toJSON(), ClosedFileSystemException);
   */
  close(): void {
    if (!this.#provider.isOpen) return;
    if (this.#provider.isPermanent)
      throw new UnsupportedOperationException('The default file system cannot be closed.');
    // Closing may store a file or an archive, which can fail.
    runAll([
      () => this.#face?.close(),
      () => this.#state.close(),
      () => this.#observed.close(),
      ...(this.#closeActions ?? []),
    ]);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #address(): Address {
    if (this.#provider.address) return this.#provider.address;
    const address = addressUnder(uriOfName(this.name), this.configuration.pathType);
    if (this.#hasOwnName) return address;
    // An unnamed file system is registered only when one of its URIs is first made.
    return { ...address, toUri: (path) => (rememberUnnamed(this), address.toUri(path)) };
  }

  /** As `inspect`, but in memory it shows only the file system's own files. See `keepOwnFiles`. */
  #inspectOwn(hidden: readonly string[] = [], foldsLinks = true): Context {
    this.#requireOpen();
    const copy = this.#memory?.inspect();
    if (copy) keepOwnFiles(copy, hidden, foldsLinks);
    return new ProcessState(copy ?? this.#provider).sync;
  }

  #requireOpen(): void {
    if (!this.#provider.isOpen) throw new ClosedFileSystemException();
  }
}
