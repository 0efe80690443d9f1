import { Failure } from '../../errors/failure';
import type { Attributes, Outcome } from '../../provider/provider';
import type { Face } from '../face';
import { faceOf, type Path } from '../path';

/**
 * Deletes a file, an empty directory, or a symbolic link itself.
 * @throws `NoSuchFileException` if the file does not exist.
 * @throws `DirectoryNotEmptyException` if it is a directory with entries.
 * @example
 * disk.load({ 'a.txt': 'text' });
 * Files.delete(disk.getPath('a.txt'));
 * assert.ok(Files.notExists(disk.getPath('a.txt')));
 */
export function deleteFile(path: Path): void {
  const face = faceOf(path);
  face.check(removeAnyKind(face, path), 'unlink', path);
}

/**
 * As `delete`, but returns `false` if there is no such file.
 * @throws `DirectoryNotEmptyException` if it is a directory with entries.
 * @example
 * assert.equal(Files.deleteIfExists(disk.getPath('missing')), false);
 */
export function deleteIfExists(path: Path): boolean {
  const face = faceOf(path);
  const failure = removeAnyKind(face, path);
  if (failure && !face.isMissing(failure)) throw face.error(failure, 'unlink', path);
  return failure === undefined;
}

/** Tries `unlink` first, since most names are files. On Windows the read-only attribute must be checked before that. */
function removeAnyKind(face: Face, path: Path): Outcome {
  const mustAsk = face.jdk.hasReadOnlyAttribute;
  const refusal = mustAsk ? undefined : face.provider.unlink(face.locate(path));
  if (!mustAsk && (refusal === undefined || face.isMissing(refusal))) return refusal;
  const found = face.tryStat(path, false);
  if (found instanceof Failure) return refusal ?? found;
  if (refusal && found.kind !== 'directory') return refusal;
  remove(face, path, found);
  return undefined;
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
