import { Buffer } from '../../../runtime/bytes';
import { Failure } from '../../errors/failure';
import { EXECUTE, READ, WRITE, type FileKind } from '../../platform/permissions';
import { dosFlagOf } from '../attributes/file-attributes';
import { CHUNK_SIZE } from '../bytes';
import { READING } from '../channels/open-mode';
import { OpenedFile } from '../channels/opened-file';
import { closeAfter } from '../closing';
import type { LinkOption } from '../constants';
import { areSameFile } from '../file-key';
import type { FileStore } from '../file-store';
import { followsLinks } from '../options';
import { faceOf, secondPath, type Path } from '../path';

/**
 * Whether the file is known to exist. If that cannot be told, both this and `notExists` are false.
 * @example
 * assert.equal(Files.exists(disk.getPath('missing')), false);
 */
export function exists(path: Path, ...options: LinkOption[]): boolean {
  return allows(path, 0, followsLinks(options));
}

/** Whether the file is known not to exist. */
export function notExists(path: Path, ...options: LinkOption[]): boolean {
  const face = faceOf(path);
  const found = face.tryStat(path, followsLinks(options));
  return found instanceof Failure && face.isMissing(found);
}

/** False also if the file does not exist or cannot be reached. */
export function isDirectory(path: Path, ...options: LinkOption[]): boolean {
  return kindOf(path, followsLinks(options)) === 'directory';
}

/** False also if the file does not exist or cannot be reached. */
export function isRegularFile(path: Path, ...options: LinkOption[]): boolean {
  return kindOf(path, followsLinks(options)) === 'file';
}

/** False also if the file does not exist or cannot be reached. */
export function isSymbolicLink(path: Path): boolean {
  return kindOf(path, false) === 'link';
}

/** Whether the name starts with a dot or, on Windows, the file has `dos:hidden`. */
export function isHidden(path: Path): boolean {
  const face = faceOf(path);
  if (face.jdk.hasHiddenAttribute) return dosFlagOf(face, face.stat(path, false), 'hidden');
  face.requireOpen();
  return path.getFileName()?.toString().startsWith('.') ?? false;
}

/** Whether the file exists and the user may read it. */
export function isReadable(path: Path): boolean {
  return allows(path, READ, true);
}

/** Whether the file exists and the user may write to it. */
export function isWritable(path: Path): boolean {
  return allows(path, WRITE, true);
}

/** Whether the file exists and the user may run it or, if it is a directory, search it. */
export function isExecutable(path: Path): boolean {
  return allows(path, EXECUTE, true);
}

/** Whether both paths lead to one file. Equal paths do, even if it does not exist. */
export function isSameFile(path: Path, other: Path | string): boolean {
  const face = faceOf(path);
  const second = secondPath(path, other);
  if (path.equals(second)) return true;
  return face.sharesFilesWith(faceOf(second)) && areSameFile(face.stat(path, true), faceOf(second).stat(second, true));
}

/**
 * The file's size in bytes.
 * @throws `NoSuchFileException` if the file does not exist.
 * @example
 * disk.load({ 'a.txt': 'text' });
 * assert.equal(Files.size(disk.getPath('a.txt')), 4);
 */
export function size(path: Path): number {
  return faceOf(path).stat(path, true).size;
}

/** The position of the first byte in which two files differ, or -1 if they are the same. */
export function mismatch(path: Path, other: Path | string): number {
  const second = secondPath(path, other);
  if (isSameFile(path, second)) return -1;
  const left = OpenedFile.open(path, READING);
  return closeAfter(left, () => {
    const right = OpenedFile.open(second, READING);
    return closeAfter(right, () => firstDifference(left, right));
  });
}

/** The store that holds an existing file. */
export function getFileStore(path: Path): FileStore {
  const face = faceOf(path);
  face.stat(path, true);
  return face.storeAt(face.pathType.rootOf(path.toAbsolutePath().toString()));
}

function kindOf(path: Path, follow: boolean): FileKind | undefined {
  const found = faceOf(path).tryStat(path, follow);
  return found instanceof Failure ? undefined : found.kind;
}

function allows(path: Path, wanted: number, follow: boolean): boolean {
  const face = faceOf(path);
  face.requireOpen();
  return face.provider.access(face.locate(path), wanted, follow) === undefined;
}

function firstDifference(left: OpenedFile, right: OpenedFile): number {
  const step = Math.min(left.stat().size + 1024, CHUNK_SIZE);
  const [leftBuffer, rightBuffer] = [Buffer.allocUnsafe(step), Buffer.allocUnsafe(step)];
  for (let position = 0; ; position += step) {
    const a = leftBuffer.subarray(0, left.fill(leftBuffer));
    const b = rightBuffer.subarray(0, right.fill(rightBuffer));
    if (!a.equals(b)) {
      const index = a.findIndex((byte, at) => byte !== b[at]);
      return position + (index < 0 ? a.length : index);
    }
    if (a.length < step) return -1;
  }
}
