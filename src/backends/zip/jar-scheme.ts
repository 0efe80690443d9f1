import { Failure } from '../../engine/errors/failure';
import { faceOf, type Path } from '../../engine/nio/path';
import { ArchiveFile } from './archive-file';
import { NotArchiveException } from './format/zip-exception';
import { jarAddress, parseJarUri } from './jar-uri';
import { openArchive } from './open-archive';
import { toZipSettings } from './zip-options';
import { FileSystem } from '../../engine/file-system/file-system';
import type { FileSystemEnv, FileSystemProvider } from '../../engine/file-system/uris/file-system-provider';
import { FileSystems } from '../../engine/file-system/uris/file-systems';

/** Opens zip archives, by `Path` and by `jar:` URI. */
export const jarScheme: FileSystemProvider = {
  scheme: 'jar',
  identify: (uri) => jarAddress(realPathOf(archiveOf(uri)).toUri()).toUri('/'),
  open: (uri, env) => open(archiveOf(uri), env),
  getPath: (fileSystem, uri) => fileSystem.getPath(parseJarUri(uri).path),

  /** As in Java, another provider may try a file that is no archive, unless its name says that it should be one. */
  openPath(path, env) {
    const attributes = faceOf(path).tryStat(path, true);
    if (!(attributes instanceof Failure) && attributes.kind !== 'file') return null;
    try {
      return open(path, env);
    } catch (error) {
      if (error instanceof NotArchiveException && !/\.(zip|jar)$/i.test(String(path))) return null;
      throw error;
    }
  },
};

function open(path: Path, env: FileSystemEnv): FileSystem {
  const settings = toZipSettings(env);
  if (settings.create && isMissing(path)) ArchiveFile.create(path);
  const file = new ArchiveFile(path);
  return new FileSystem(openArchive(file, settings), { name: file.name });
}

function archiveOf(uri: string): Path {
  return FileSystems.getPath(parseJarUri(uri).archiveUri);
}

/** The real path that the archive has, or will have once it is created. */
function realPathOf(path: Path): Path {
  if (!isMissing(path)) return path.toRealPath();
  const [parent, name] = [path.getParent(), path.getFileName()];
  return parent === null || name === null || isMissing(parent) ? path : parent.toRealPath().resolve(name);
}

function isMissing(path: Path): boolean {
  const face = faceOf(path);
  const attributes = face.tryStat(path, true);
  return attributes instanceof Failure && face.isMissing(attributes);
}
