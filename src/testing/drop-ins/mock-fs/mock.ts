import { hostFileSystem } from '../../../backends/host/host-file-system';
import { onHost } from '../../../backends/host/on-host';
import { realSystem } from '../../../backends/host/real-system';
import { Configuration } from '../../../engine/config/configuration';
import { IllegalStateException } from '../../../engine/errors/exceptions';
import { illegalArgument } from '../../../engine/errors/illegal-argument';
import { FileSystem } from '../../../engine/file-system/file-system';
import { newFileSystem } from '../../../engine/file-system/new-file-system';
import { arm, otherCopy } from '../../../interception/install';
import { takers } from '../../../interception/target';
import { forkOf } from '../../fixture/state';
import { loadItems, type DirectoryItems } from './items';
import { MockTarget } from './mock-target';

/** The second argument of `mock()`. */
export interface Options {
  /** Whether to make `process.cwd()`. By default `true`. */
  createCwd?: boolean | undefined;
  /** Whether to make `os.tmpdir()`. By default `true`. */
  createTmp?: boolean | undefined;
}

let latest: FileSystem | undefined;
let configuration: Configuration | undefined;
/** What the clock says while a change time is being set. */
let fixedTime: number | undefined;

/** @internal */
export function start(config: DirectoryItems | null = {}, options: Options | null = {}): void {
  if (typeof config !== 'object') throw illegalArgument('mock(): config', 'an object of files by path', config);
  const other = otherCopy();
  if (other !== undefined)
    throw new IllegalStateException(`Another copy of heapfs, in ${other}, has been set up. Install only one.`);
  const { createCwd = true, createTmp = true } = options ?? {};
  const { os } = realSystem();
  const cwd = workingDirectory();
  const directories = { temporary: os.tmpdir(), home: os.homedir(), working: cwd };

  const empty = newFileSystem(withRootsOf(Object.keys(config ?? {}), (configuration ??= configure())));
  const { fileSystem } = forkOf({ fileSystem: empty, directories });
  // In Jest, `path` does not see a `process.cwd` that a test has replaced, so these may differ.
  if (createCwd) fileSystem.load({ [cwd]: {}, [takers.dropIn ? cwd : onHost(true, () => process.cwd())]: {} });
  if (createTmp) fileSystem.load({ [directories.temporary]: {} });
  for (const [path, time] of loadItems(fileSystem, config ?? {}, cwd)) setChangeTime(fileSystem, path, time);
  fileSystem.addUnlistedDirectories([cwd]);
  fileSystem.runAs(0, () => fileSystem.chdir(cwd));

  arm();
  takers.dropIn = new MockTarget((latest = fileSystem), directories);
}

/** Gives `node:fs` the real disk back. Calling it again is harmless. */
export function restore(): void {
  takers.dropIn = undefined;
}

/**
 * That of the files in force, or else where `path.resolve` starts.
 * @internal
 */
export function workingDirectory(): string {
  try {
    if (takers.dropIn) return takers.dropIn.fileSystem.cwd();
  } catch {
    // The test has removed it.
  }
  return onHost(true, () => realSystem().path.resolve());
}

/** The heapfs file system of the latest `mock()`, for matchers, faults and snapshots. It outlasts `restore()`. */
export const disk: FileSystem = new Proxy(Object.create(FileSystem.prototype) as FileSystem, {
  get(members, key): unknown {
    // A probe such as `then` gets its answer at any time.
    if (!(key in (latest ?? members)) || key in Object.prototype) return Reflect.get(members, key);
    const current = (): FileSystem => latest ?? refuse(key);
    const method: unknown = Object.getOwnPropertyDescriptor(FileSystem.prototype, key)?.value;
    if (typeof method !== 'function') return Reflect.get(current(), key);
    return (...args: unknown[]): unknown =>
      Reflect.apply(
        method,
        current(),
        args.map((each) => (each === disk ? current() : each)),
      );
  },
});

function refuse(key: PropertyKey): never {
  throw new IllegalStateException(`mock.disk.${String(key)} was used before the first mock().`);
}

/** The host's preset with mock-fs's defaults: the real user, no umask, and a clock that fake timers move. */
function configure(): Configuration {
  const { user, roots, pathType } = hostFileSystem().configuration;
  const root = pathType.rootOf(realSystem().cwd());
  return onHost(true, () => Configuration.forCurrentPlatform())
    .toBuilder()
    .setRoots(root, ...roots.filter((other) => other !== root))
    .setWorkingDirectory(root)
    .setUser(user)
    .setUmask(0)
    .setFileTimeSource(() => fixedTime ?? Date.now())
    .build();
}

/** On Windows a key may name a drive or a share that the machine lacks. */
function withRootsOf(paths: string[], base: Configuration): Configuration {
  const { pathType, names, roots } = base;
  if (!pathType.allowsMultipleRoots) return base;
  const named = paths.map((path) => pathType.split(path).root ?? '').filter((root) => pathType.isAbsoluteRoot(root));
  const [first = '', ...more] = new Map([...roots, ...named].map((root) => [names.canonical(root), root])).values();
  return more.length < roots.length
    ? base
    : base
        .toBuilder()
        .setRoots(first, ...more)
        .build();
}

/** Giving a file to the owner that it has moves nothing but its change time. */
function setChangeTime(fileSystem: FileSystem, path: string, time: Date): void {
  fixedTime = Number(time);
  try {
    fileSystem.runAs(0, () => fileSystem.fs.lchownSync(path, -1, -1));
  } finally {
    fixedTime = undefined;
  }
}
