import { IllegalArgumentException } from '../../engine/errors/exceptions';
import { Failure } from '../../engine/errors/failure';
import { illegalArgument, quote } from '../../engine/errors/illegal-argument';
import { FileSystemAlreadyExistsException } from '../../engine/errors/registry-exceptions';
import { Path } from '../../engine/nio/path';
import { HostProvider } from './host-provider';
import { FileSystem } from '../../engine/file-system/file-system';
import type { FileSystemProvider } from '../../engine/file-system/uris/file-system-provider';
import { providerOf } from '../wrappers/wrap';

let host: FileSystem | undefined;

export function hostFileSystem(): FileSystem {
  return (host ??= new FileSystem(new HostProvider(), { name: 'host' }));
}

export const fileScheme: FileSystemProvider = {
  scheme: 'file',
  identify: () => 'file:///',
  find: hostFileSystem,
  open() {
    throw new FileSystemAlreadyExistsException('The real disk is always open: it is FileSystems.getDefault().');
  },
};

/** A path of the real disk: text, which may be relative to the process's working directory, a `file:` URL or a `Path`. */
export type RealPath = string | URL | Path;

/** The absolute text of a path that a caller gave for `fileSystem`. */
export function absolutePath(fileSystem: FileSystem, path: RealPath, option: string): string {
  providerOf(fileSystem);
  if (path === '' || (path instanceof Path && path.getFileSystem().name !== fileSystem.name))
    throw illegalArgument(option, `a path of the file system ${fileSystem.name}`, path);
  const context = fileSystem.processState.sync;
  return context.resolve(context.path(path instanceof Path ? String(path) : path, option));
}

/** A real file or directory that is to appear in another file system. */
export interface Import {
  /** As the caller spelt it, but absolute. */
  readonly given: string;
  /** With no link in it. */
  readonly real: string;
  /** Where it goes. */
  readonly destination: string;
}

/** Without `at`, it goes to the same names from the root, so that code which knows its own real place finds it. */
export function planImport(owner: string, fileSystem: FileSystem, from: RealPath, at?: string | Path): Import {
  providerOf(fileSystem);
  const { provider } = hostFileSystem();
  const given = absolutePath(hostFileSystem(), from, `${owner}: the real path`);
  const resolved = provider.realPath(given, true);
  if (resolved instanceof Failure) {
    const code = provider.platform.errors.codeOf('realpath', resolved);
    const message = `${owner}: ${quote(given)} cannot be reached on the real disk: ${code}.`;
    throw Object.assign(new IllegalArgumentException(message), { code });
  }
  const place = at ?? samePlaceAs(given, fileSystem);
  return { given, real: resolved, destination: absolutePath(fileSystem, place, `${owner}: at`) };
}

/** The place of an absolute real path in another file system: the same names, on the same drive if it has that. */
export function samePlaceAs(realPath: string, fileSystem: FileSystem): string {
  const { pathType, roots, names } = fileSystem.configuration;
  const realType = hostFileSystem().configuration.pathType;
  const place = realType.split(realPath);
  const hasRoot = pathType === realType && roots.map(names.canonical).includes(names.canonical(place.root ?? ''));
  return hasRoot ? realPath : pathType.format(pathType.separator, place.names);
}
