import { UnsupportedOperationException } from '../../errors/exceptions';
import { Failure } from '../../errors/failure';
import type { LinkType, Outcome } from '../../provider/provider';
import { creationOf, type Creation, type FileAttribute } from '../attributes/initial-attributes';
import { CREATING } from '../channels/open-mode';
import { OpenedFile } from '../channels/opened-file';
import type { Face } from '../face';
import { faceOf, ownPath, type Path } from '../path';
import { isDirectory } from './facts';

/** The failures that a directory further up can cause. The error should then name that directory. */
const CAUSES_ABOVE = ['notFound', 'parentNotDirectory', 'accessDenied', 'linkLoop'];

/**
 * Creates an empty file. The name must be free.
 * @throws `FileAlreadyExistsException` if the name is taken.
 * @throws `NoSuchFileException` if its directory does not exist.
 * @example
 * assert.equal(Files.size(Files.createFile(disk.getPath('a.txt'))), 0);
 */
export function createFile(path: Path, ...attributes: FileAttribute[]): Path {
  OpenedFile.open(path, CREATING, creationOf(faceOf(path), 'file', attributes)).close();
  return path;
}

/**
 * Creates a directory. The name must be free, and its parent must exist.
 * @throws `FileAlreadyExistsException` if the name is taken.
 * @throws `NoSuchFileException` if its parent does not exist.
 * @example
 * assert.ok(Files.isDirectory(Files.createDirectory(disk.getPath('out'))));
 */
export function createDirectory(directory: Path, ...attributes: FileAttribute[]): Path {
  const face = faceOf(directory);
  face.check(makeDirectory(face, directory, creationOf(face, 'directory', attributes)), 'mkdir', directory);
  return directory;
}

/**
 * Creates a directory and those above it that are missing. One that exists, or a link to one, is left as it is.
 * @throws `FileAlreadyExistsException` if something other than a directory is there.
 * @example
 * assert.ok(Files.isDirectory(Files.createDirectories(disk.getPath('out/a/b'))));
 */
export function createDirectories(directory: Path, ...attributes: FileAttribute[]): Path {
  const face = faceOf(directory);
  const creation = creationOf(face, 'directory', attributes);
  const ensure = (path: Path): Outcome => {
    const failure = makeDirectory(face, path, creation);
    return failure && !face.isMissing(failure) && isDirectory(path) ? undefined : failure;
  };
  // Each directory that cannot be made yet waits here for its parent.
  const waiting: Path[] = [];
  let path = directory;
  for (let failure = ensure(path); failure; failure = ensure(path)) {
    const isCausedAbove = CAUSES_ABOVE.includes(failure.reason) && failure.code === undefined;
    const absolute = isCausedAbove ? path.toAbsolutePath() : undefined;
    const parent = absolute?.getParent();
    if (!absolute || !parent) throw face.error(failure, 'mkdir', path);
    const found = face.tryStat(parent, true);
    if (!(found instanceof Failure)) throw face.error(failure, 'mkdir', absolute);
    if (!face.isMissing(found)) throw face.error(found, 'access', parent);
    waiting.push(absolute);
    path = parent;
  }
  for (const each of waiting.reverse()) face.check(ensure(each), 'mkdir', each);
  return directory;
}

/** Gives the file at `existing` a further name. */
export function createLink(link: Path, existing: Path | string): Path {
  const face = faceOf(link);
  const original = ownPath(face, existing);
  face.requireFeature('LINKS');
  face.check(face.provider.createLink(face.locate(link), face.locate(original)), 'link', link, original);
  return link;
}

/**
 * Creates a symbolic link. The target need not exist, and if it is relative, it starts from the link's directory.
 * @throws `FileAlreadyExistsException` if the name is taken.
 * @example
 * const link = Files.createSymbolicLink(disk.getPath('latest'), 'v2');
 * assert.equal(String(Files.readSymbolicLink(link)), 'v2');
 */
export function createSymbolicLink(link: Path, target: Path | string, ...attributes: FileAttribute[]): Path {
  const face = faceOf(link);
  const destination = ownPath(face, target);
  face.requireFeature('SYMBOLIC_LINKS');
  if (attributes.length > 0) throw new UnsupportedOperationException('A symbolic link takes no initial attributes.');
  makeSymbolicLink(face, link, destination.toString(), link.resolveSibling(destination));
  return link;
}

/** The target of a symbolic link, not resolved. */
export function readSymbolicLink(link: Path): Path {
  const face = faceOf(link);
  return face.adopt(storedTargetOf(face, link));
}

/**
 * With the separators that a `Path` would drop: one at the end makes a link lead only to a directory.
 * @internal
 */
export function storedTargetOf(face: Face, link: Path): string {
  face.requireFeature('SYMBOLIC_LINKS');
  return face.check(face.provider.readSymbolicLink(face.locate(link)), 'readlink', link);
}

/**
 * @param model Where links have types, the new one is a link to a directory if this leads to one.
 * @internal
 */
export function makeSymbolicLink(face: Face, link: Path, target: string, model: Path): void {
  const type: LinkType = face.platform.rules.linksHaveTypes && isDirectory(model) ? 'dir' : 'file';
  face.check(face.provider.createSymbolicLink(face.locate(link), target, type), 'symlink', link);
}

/** @internal */
export function makeDirectory(face: Face, directory: Path, { mode, changes }: Creation): Outcome {
  const location = face.locate(directory);
  const failure = face.provider.createDirectory(location, mode);
  if (failure || !changes) return failure;
  const refusal = face.provider.change(location, changes, false);
  if (refusal) face.provider.removeDirectory(location);
  return refusal;
}
