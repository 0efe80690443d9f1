import { Failure } from '../../errors/failure';
import { AtomicMoveNotSupportedException } from '../../errors/io-exceptions';
import { LinkOption, StandardCopyOption, type CopyOption } from '../constants';
import type { Face } from '../face';
import { areSameFile } from '../file-key';
import { checkOptions } from '../options';
import { faceOf, secondPath, type Path } from '../path';
import { tryRemove } from './delete';
import { Duplication } from './duplicate';

const MOVE_OPTIONS = Object.values({ ...StandardCopyOption, ...LinkOption });

/**
 * Moves or renames a file, a link itself, or a directory, and returns the target. To another volume or file system
 * it copies and deletes, which a directory allows only if it is empty. `ATOMIC_MOVE` is one rename, and so replaces
 * a file without being asked.
 * @throws `NoSuchFileException` if the source does not exist.
 * @throws `FileAlreadyExistsException` if the target exists, unless `REPLACE_EXISTING` is given.
 * @example
 * disk.load({ 'a.txt': 'text' });
 * Files.move(disk.getPath('a.txt'), 'b.txt');
 * assert.deepEqual(disk.toJSON(), { '/work/b.txt': 'text' });
 */
export function move(source: Path, target: Path | string, ...options: CopyOption[]): Path {
  const destination = secondPath(source, target);
  checkOptions(options, MOVE_OPTIONS);
  if (options.includes('ATOMIC_MOVE')) return moveAtomically(source, destination);

  const duplication = new Duplication(source, destination, false);
  if (!duplication.isNeeded(options.includes('REPLACE_EXISTING'))) return destination;
  if (duplication.from !== duplication.to || !rename(duplication)) copyAndDelete(duplication);
  return destination;
}

/** @internal */
export function moveAtomically(source: Path, target: Path): Path {
  const face = faceOf(source);
  if (face === faceOf(target)) {
    const failure = face.provider.rename(face.locate(source), face.locate(target));
    if (!failure || !crossesVolumes(face, failure)) {
      face.check(failure, 'rename', source, target);
      return target;
    }
  }
  throw new AtomicMoveNotSupportedException(source.toString(), target.toString(), 'They are not on the same volume');
}

/** False if the target is on another volume, or the store cannot rename. */
function rename(duplication: Duplication): boolean {
  const { from: face, source, target } = duplication;
  duplication.clearTarget();
  const failure = face.provider.rename(face.locate(source), face.locate(target));
  if (failure && (failure.reason === 'unsupported' || crossesVolumes(face, failure))) return false;
  face.check(failure, 'rename', source, target);
  return true;
}

function crossesVolumes({ platform }: Face, failure: Failure): boolean {
  return platform.errors.codeOf('rename', failure) === 'EXDEV';
}

function copyAndDelete(duplication: Duplication): void {
  const { from, source, original } = duplication;
  const entries = original.kind === 'directory' ? from.provider.list(from.locate(source)) : [];
  if (from.check(entries, 'scandir', source).length > 0) throw from.error('notEmpty', 'rmdir', source);
  duplication.create();
  duplication.copyAttributes();
  if (hasReplacedSource(duplication)) return;
  const failure = tryRemove(from, source, original);
  // After an I/O error the source may be gone all the same, and then the copy is all there is.
  if (failure && failure.reason !== 'ioError' && !from.isMissing(failure)) duplication.discard();
  from.check(failure, 'unlink', source);
}

/** True if source and target were one file, seen through two file systems. Deleting the source would lose the copy. */
function hasReplacedSource({ from, to, source, target, original }: Duplication): boolean {
  const present = from.tryStat(source, false);
  if (present instanceof Failure || areSameFile(present, original)) return false;
  return areSameFile(present, to.stat(target, false));
}
