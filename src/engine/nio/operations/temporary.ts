import { IllegalArgumentException } from '../../errors/exceptions';
import { illegalArgument, quote } from '../../errors/illegal-argument';
import { FileAlreadyExistsException } from '../../errors/io-exceptions';
import { creationOf, type FileAttribute } from '../attributes/initial-attributes';
import { CREATING } from '../channels/open-mode';
import { OpenedFile } from '../channels/opened-file';
import { faceOf, Path, type OwningFileSystem } from '../path';
import { createDirectories, makeDirectory } from './create';

/** A store that says "exists" to this many random names will say so to all. */
const MAX_ATTEMPTS = 100_000;

/**
 * Creates an empty file for its owner alone, named `prefix`, digits and `suffix`, which by default is `.tmp`.
 * @param directory Given a file system, its platform's temporary directory, which is created if it is missing.
 */
export function createTempFile(
  directory: Path | OwningFileSystem,
  prefix?: string | null,
  suffix?: string | null,
  ...attributes: FileAttribute[]
): Path {
  const parent = toDirectory(directory);
  const creation = creationOf(faceOf(parent), 'file', attributes, 0o600);
  return createUnique(parent, prefix ?? '', suffix ?? '.tmp', (path) => {
    OpenedFile.open(path, CREATING, creation).close();
    return path;
  });
}

/**
 * Creates a directory for its owner alone, named `prefix` and digits.
 * @param directory Given a file system, its platform's temporary directory, which is created if it is missing.
 */
export function createTempDirectory(
  directory: Path | OwningFileSystem,
  prefix?: string | null,
  ...attributes: FileAttribute[]
): Path {
  const parent = toDirectory(directory);
  const face = faceOf(parent);
  const creation = creationOf(face, 'directory', attributes, 0o700);
  return createUnique(parent, prefix ?? '', '', (path) => {
    face.check(makeDirectory(face, path, creation), 'mkdir', path);
    return path;
  });
}

function toDirectory(place: Path | OwningFileSystem): Path {
  if (place instanceof Path) return place;
  if (typeof place?.getPath !== 'function') throw illegalArgument('The directory', 'a Path or a FileSystem', place);
  const { platform, provider } = faceOf(place.getPath(''));
  return createDirectories(place.getPath(platform.environment.temporaryDirectory(provider.user)));
}

/**
 * Tries `create` on random names in a directory until one is free, and returns its result.
 * @internal
 */
export function createUnique<T>(directory: Path, prefix: string, suffix: string, create: (path: Path) => T): T {
  const face = faceOf(directory);
  for (const part of [prefix, suffix]) {
    if (typeof part !== 'string') throw illegalArgument('A prefix or a suffix', 'a string or null', part);
  }
  const sample = face.parse(`${prefix}0${suffix}`);
  if (sample.getNameCount() > 1 || sample.getRoot()) {
    throw new IllegalArgumentException(`The prefix ${quote(prefix)} and suffix ${quote(suffix)} must make one name.`);
  }
  const digits = (): string => String(face.provider.random.below(1e9)).padStart(9, '0');
  for (let attempt = 1; ; attempt++) {
    const path = directory.resolve(prefix + digits() + digits() + suffix);
    try {
      return create(path);
    } catch (error) {
      if (!(error instanceof FileAlreadyExistsException) || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}
