import { IllegalStateException } from '../errors/exceptions';
import { FileSystem } from '../file-system/file-system';
import { newFileSystem } from '../file-system/new-file-system';
import { newPathMatcher } from '../nio/path-matcher';
import { WatchService } from '../nio/watch/watch-service';
import { currentRun } from './current-run';
import { followingFace } from './following-face';
import { createFsFacade } from './interception/fs-facade';
import { createPathFacade } from './interception/path-facade';
import { viewOf } from './interception/view';
import type { Run } from './run';
import type { Scope } from './scope';

type Method = (...args: unknown[]) => unknown;

/** What depends on the configuration alone, and so can be asked while the tests are still being declared. */
const TIMELESS = new Set<PropertyKey>(['configuration', 'name', 'cwd', 'getSeparator', 'supportedFileAttributeViews']);

/**
 * A `FileSystem` that stands for the running test's. Its methods, `fs`, `path` and paths may be kept from test to test.
 * @param declaringScope The block whose tests are being declared, if any is.
 */
export function createStandIn(declaringScope: () => Scope | undefined): FileSystem {
  const testRun = (): Run | undefined => {
    const run = declaringScope() ? undefined : currentRun();
    return run?.settings && run;
  };
  const requireRun = (member: string): Run => testRun() ?? refuse(member, declaringScope());
  const timeless = (member: string): FileSystem => testRun()?.fileSystem ?? emptyLike(declaringScope(), member);
  const owner = (key: PropertyKey): FileSystem =>
    TIMELESS.has(key) ? timeless(String(key)) : requireRun(String(key)).fileSystem;

  const forward =
    (key: PropertyKey): Method =>
    (...args) => {
      const fileSystem = owner(key);
      const actual = args.map((argument) => (argument === standIn ? fileSystem : argument));
      return (Reflect.get(fileSystem, key) as Method).apply(fileSystem, actual);
    };

  const members = Object.create(FileSystem.prototype) as FileSystem;
  const standIn: FileSystem = new Proxy(members, {
    get(_, key): unknown {
      if (Object.hasOwn(members, key) || key in Object.prototype) return Reflect.get(members, key);
      // A key that the class lacks is a field of the instance, or a probe such as `then`.
      const isOfClass = key in members || TIMELESS.has(key);
      return isOfClass ? Reflect.get(owner(key), key) : Reflect.get(testRun()?.fileSystem ?? members, key);
    },
  });
  for (const key of Reflect.ownKeys(FileSystem.prototype)) {
    const value: unknown = Object.getOwnPropertyDescriptor(FileSystem.prototype, key)?.value;
    if (typeof value === 'function' && key !== 'constructor') define(members, key, forward(key));
  }

  const face = followingFace(standIn, () => timeless('getPath').face);
  const ownMembers: Partial<FileSystem> = {
    fs: createFsFacade(
      () => requireRun('fs'),
      () => timeless('fs').fs.constants,
    ),
    path: createPathFacade(() => viewOf(timeless('path'))),
    getPath: (first, ...more) => face.getPath(first, more),
    getPathMatcher: (syntaxAndPattern) => newPathMatcher(face, syntaxAndPattern),
    getRootDirectories: () => face.configuration.roots.map((root) => face.parse(root)),
    newWatchService: () => new WatchService(face),
  };
  for (const [key, value] of Object.entries(ownMembers)) define(members, key, value);
  return standIn;
}

function define(members: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(members, key, { value, writable: true, configurable: true });
}

/** Closed, so that a path from it can be taken apart and joined, but no file can be written to it and lost. */
function emptyLike(scope: Scope | undefined, member: string): FileSystem {
  const configuration = scope?.settings?.configuration ?? refuse(member, scope);
  const fileSystem = newFileSystem(configuration);
  fileSystem.cwd();
  fileSystem.close();
  return fileSystem;
}

function refuse(member: string, declaringScope: Scope | undefined): never {
  throw new IllegalStateException(
    declaringScope?.settings
      ? `The file system’s ${member} was used while the tests were being declared, when no test has a file system ` +
          'yet. Use it in a test or a hook such as beforeAll, or give the files to useFileSystem({ files }).'
      : `The file system’s ${member} was used outside the tests and hooks that useFileSystem() applies to. ` +
          'Call useFileSystem() at the top of the file, or in a describe block around this test.',
  );
}
