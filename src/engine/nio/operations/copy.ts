import { illegalArgument } from '../../errors/illegal-argument';
import { CREATING, REPLACING } from '../channels/open-mode';
import { OpenedFile } from '../channels/opened-file';
import { closeAfter } from '../closing';
import type { CopyOption } from '../constants';
import { checkOptions } from '../options';
import { faceOf, Path, secondPath } from '../path';
import { partsOf, requireWritableBytes, type ReadableBytes, type WritableBytes } from '../streams/transfer';
import { deleteIfExists } from './delete';
import { Duplication, isReplacedInPlace } from './duplicate';
import { newInputStream } from './read';

const COPY_OPTIONS: readonly CopyOption[] = ['REPLACE_EXISTING', 'COPY_ATTRIBUTES', 'NOFOLLOW_LINKS'];

/**
 * Copies a file, within a file system or to another, and returns the target. The copy of a directory is empty.
 * A copy that fails leaves no part of itself behind.
 * @throws `NoSuchFileException` if the source does not exist.
 * @throws `FileAlreadyExistsException` if the target exists, unless `REPLACE_EXISTING` is given.
 * @example
 * disk.load({ 'a.txt': 'text' });
 * assert.equal(Files.readString(Files.copy(disk.getPath('a.txt'), 'b.txt')), 'text');
 */
export function copy(source: Path, target: Path | string, ...options: CopyOption[]): Path;
/** Writes a file's bytes to a stream, which stays open. Returns how many they were. */
export function copy(source: Path, target: WritableBytes): number;
/** Writes all that is left of a stream to a new file. The stream stays open. Returns how many bytes that was. */
export function copy(
  source: ReadableBytes | Uint8Array | Iterable<Uint8Array>,
  target: Path,
  ...options: 'REPLACE_EXISTING'[]
): number;
export function copy(source: unknown, target: Path | string | WritableBytes, ...options: CopyOption[]): Path | number {
  if (typeof source === 'string') faceOf(source);
  if (!(source instanceof Path)) return copyFromStream(partsOf(source), target as Path, options); // Checked there.
  if (typeof target === 'string' || target instanceof Path)
    return copyFile(source, secondPath(source, target), options);
  requireWritableBytes('A target that is no path', target);
  if (options.length > 0) throw illegalArgument('For a copy to a stream, the options', 'left out', options);
  const input = newInputStream(source);
  return closeAfter(input, () => input.transferTo(target));
}

function copyFile(source: Path, target: Path, options: readonly CopyOption[]): Path {
  checkOptions(options, COPY_OPTIONS);
  const duplication = new Duplication(source, target, !options.includes('NOFOLLOW_LINKS'));
  if (!duplication.isNeeded(options.includes('REPLACE_EXISTING'))) return target;
  duplication.create();
  if (options.includes('COPY_ATTRIBUTES')) duplication.copyAttributes();
  return target;
}

function copyFromStream(parts: Iterable<Uint8Array>, target: Path, options: readonly CopyOption[]): number {
  const face = faceOf(target);
  checkOptions(options, ['REPLACE_EXISTING']);
  const replaces = options.length > 0;
  const overwrites = replaces && isReplacedInPlace(face, face.tryStat(target, false));
  if (replaces && !overwrites) deleteIfExists(target);
  const output = OpenedFile.open(target, overwrites ? REPLACING : CREATING);
  let total = 0;
  try {
    for (const part of parts) {
      output.writeAll(part);
      total += part.length;
    }
  } catch (error) {
    output.abandon();
    throw error;
  }
  output.close();
  return total;
}
