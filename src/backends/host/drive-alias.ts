import type { FileSystem } from '../../engine/file-system/file-system';
import { MemoryProvider } from '../../engine/memory/memory-provider';
import type { MemoryStore } from '../../engine/memory/memory-store';
import { PathType } from '../../engine/path/path-type';
import { hostFileSystem } from './host-file-system';

/** Call it when something has been put at `samePlaceAs(realPath)`, so that `realPath` itself finds it. */
export function aliasDriveOf(realPath: string, fileSystem: FileSystem): void {
  const drive = hostFileSystem().configuration.pathType.rootOf(realPath);
  if (drive === '/' || !(fileSystem.inspect().provider instanceof MemoryProvider)) return;
  const { store, configuration } = fileSystem.memoryProvider('An alias for a drive');
  aliasDrive(store, drive, configuration.pathType.rootOf(fileSystem.cwd()));
}

/**
 * Lets the paths of a Windows host's drive or share lead to `root`, if the file system has no such root itself. So a
 * module finds its mounted files by `__dirname`, as it does on other hosts.
 */
export function aliasDrive({ tree, configuration }: MemoryStore, drive: string, root: string): void {
  const { pathType, names } = configuration;
  if (!PathType.windows().isAbsoluteRoot(drive) || tree.root(names.canonical(drive))) return;
  const escaped = drive.split('\\').map((part) => part.replace(/\W/g, '\\$&'));
  // To a POSIX `path.resolve`, the host's path is a relative one, so it may come after the working directory.
  const start = new RegExp(`^${pathType === PathType.windows() ? '' : '(?:.*/)?'}${escaped.join('[\\\\/]')}`, 'i');
  const earlier = tree.translatePath;
  tree.translatePath = (path) => {
    const match = start.exec(path);
    return match ? root + path.slice(match[0].length).replaceAll('\\', pathType.separator) : (earlier?.(path) ?? path);
  };
}
