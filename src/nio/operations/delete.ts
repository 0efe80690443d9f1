import { Failure } from '../../errors/failure';
import type { Attributes, Outcome } from '../../provider/provider';
import type { Face } from '../face';
import { faceOf, type Path } from '../path';

/** Deletes a file, an empty directory, or a symbolic link itself. */
export function deleteFile(path: Path): void {
  const face = faceOf(path);
  remove(face, path, face.stat(path, false));
}

/** As `delete`, but returns `false` if there is no such file. */
export function deleteIfExists(path: Path): boolean {
  const face = faceOf(path);
  const found = face.tryStat(path, false);
  if (found instanceof Failure && face.isMissing(found)) return false;
  remove(face, path, face.check(found, 'lstat', path));
  return true;
}

/**
 * Removes a name whose attributes have just been read.
 * @internal
 */
export function remove(face: Face, path: Path, attributes: Attributes): void {
  face.check(tryRemove(face, path, attributes), attributes.kind === 'directory' ? 'rmdir' : 'unlink', path);
}

/** @internal */
export function tryRemove(face: Face, path: Path, { kind, mode }: Attributes): Outcome {
  if (face.jdk.hasReadOnlyAttribute && (mode & 0o200) === 0) return Failure.accessDenied;
  const location = face.locate(path);
  return kind === 'directory' ? face.provider.removeDirectory(location) : face.provider.unlink(location);
}
