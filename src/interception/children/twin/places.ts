// Where a twin is. Its root is a name in the real temporary directory, and the test's folders have the same paths below
// it in memory. So a path means the same to the test and to a child, even inside a script or in the child's output.
import { randomBytes } from 'node:crypto';
import { realSystem } from '../../../backends/host/real-system';
import type { Configuration } from '../../../engine/config/configuration';
import type { FileSystem } from '../../../engine/file-system/file-system';
import { createParents } from '../../../engine/file-system/trees/create-parents';
import { ProcessState } from '../../../engine/node/context';
import { usualDirectories, type Directories } from '../../usual-directories';
import { atStart } from '../at-start';

export interface Folders {
  readonly fileSystem: FileSystem;
  readonly directories: Directories;
}

const roots = new Set<string>();
/** Tests that run one after another have the same paths, so that what a block or a module remembered still holds. */
const usualRoots = new WeakMap<Configuration, string>();
let temporary: string | undefined;

export function realTemporaryDirectory(): string {
  return (temporary ??= realSystem().fs.realpathSync.native(atStart.temporary));
}

/** Only a name: nothing is made. It is short, since the path of a socket has about 100 bytes. */
export function newRoot(): string {
  const root = realSystem().path.join(realTemporaryDirectory(), `heapfs-${randomBytes(6).toString('hex')}`);
  roots.add(root);
  return root;
}

export function rootOf({ directories }: Pick<Folders, 'directories'>): string | undefined {
  const root = realSystem().path.dirname(directories.temporary);
  return roots.has(root) ? root : undefined;
}

/** Whether a path is in any twin of this process. */
export function isInATwin(path: string): boolean {
  const host = realSystem().path;
  const [name] = namesBelow(realTemporaryDirectory(), path, host.sep) ?? [];
  return name !== undefined && roots.has(host.join(realTemporaryDirectory(), name));
}

/** The names that lead from a directory to a path, if that is in it or is itself. Both are absolute and normal. */
export function namesBelow(
  directory: string,
  path: string,
  separator: string = realSystem().path.sep,
): string[] | undefined {
  if (path === directory) return [];
  const start = directory.endsWith(separator) ? directory : directory + separator;
  return path.startsWith(start) ? path.slice(start.length).split(separator) : undefined;
}

/** Whether the real disk can have its paths. */
function canHaveTwin({ configuration: { platform, roots } }: FileSystem): boolean {
  const host = realSystem();
  return platform === host.platform && roots.includes(host.path.parse(realTemporaryDirectory()).root);
}

/**
 * Gives a file system a temporary directory in a twin, and moves the usual working and home directories there. Links
 * stay at their old paths. Under an overlay those two are real, and stay where they are.
 */
export function placeInTwin({ fileSystem, directories }: Folders, overlay: boolean, root?: string): Directories {
  const { configuration } = fileSystem;
  if (!canHaveTwin(fileSystem) || rootOf({ directories })) return directories;
  if (root === undefined) usualRoots.set(configuration, (root = usualRoots.get(configuration) ?? newRoot()));
  const host = realSystem().path;
  let placed = { ...directories, temporary: host.join(root, 'tmp') };
  fileSystem.addUnlistedDirectories([placed.temporary]);
  if (overlay) return placed;

  const usual = usualDirectories(configuration);
  const moves = { home: placed.home === usual.home && usual.home, work: usual.working };
  for (const [name, folder] of Object.entries(moves)) {
    if (!folder || fileSystem.memoryProvider('follow').access(folder, 0, true)) continue;
    moveFolder(fileSystem, folder, host.join(root, name));
    placed = { ...afterMove(placed, folder, host.join(root, name)), temporary: placed.temporary };
  }
  return placed;
}

/** The path that an overlay's file would have if there were no twin. The twin's own directories would have none. */
export function withoutTwin(directories: Directories, path: string): [string] | [] {
  const root = rootOf({ directories });
  if (root === undefined) return [path];
  if (path === root || path === directories.temporary) return [];
  const names = namesBelow(directories.temporary, path);
  return [names ? realSystem().path.join(realTemporaryDirectory(), ...names) : path];
}

/** Moves the folders to a twin of their own. A link stays at the old root. */
export function moveToNewTwin({ fileSystem, directories }: Folders): Directories {
  const [from, to] = [rootOf({ directories })!, newRoot()];
  moveFolder(fileSystem, from, to);
  return afterMove(directories, from, to);
}

function afterMove({ home, temporary, working }: Directories, from: string, to: string): Directories {
  const moved = (path: string): string =>
    realSystem().path.join(...(namesBelow(from, path)?.toSpliced(0, 0, to) ?? [path]));
  return { home: moved(home), temporary: moved(temporary), working: moved(working) };
}

/** It meets no fault and shows in no trace. */
function moveFolder(fileSystem: FileSystem, from: string, to: string): void {
  const context = new ProcessState(fileSystem.memoryProvider('follow')).sync;
  const { provider } = context;
  const host = realSystem().path;
  const move = (source: string, destination: string): void => {
    // Windows does not rename a folder that holds the working directory.
    const working = realSystem().platform === 'win32' ? provider.workingDirectory() : undefined;
    const inside = typeof working === 'string' ? namesBelow(source, working) : undefined;
    if (inside) provider.changeDirectory(host.parse(source).root);
    context.check(provider.rename(source, destination), 'rename', source, destination);
    if (inside) provider.changeDirectory(host.join(destination, ...inside));
    // A configuration may have no links.
    provider.createSymbolicLink(source, destination, 'junction');
  };
  createParents(context, to);
  // The real temporary directory may be below the very folder, which must then stay for the way to it.
  const [way] = namesBelow(from, to) ?? [];
  if (way === undefined) move(from, to);
  else {
    context.check(provider.createDirectory(to, 0o777), 'mkdir', to);
    for (const { name } of context.check(provider.list(from), 'scandir', from))
      if (name !== way) move(host.join(from, name), host.join(to, name));
    if (provider.workingDirectory() === from) provider.changeDirectory(to);
  }
  fileSystem.processState.forgetWorkingDirectory();
}
