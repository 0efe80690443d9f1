import { Buffer } from '../../../runtime/bytes';
import { Failure } from '../../errors/failure';
import type { Attributes } from '../../provider/provider';
import { copyableAttributes } from '../attributes/attribute-table';
import { creationOf, type Creation } from '../attributes/initial-attributes';
import { CHUNK_SIZE } from '../bytes';
import { CREATING, READING, REPLACING } from '../channels/open-mode';
import { OpenedFile } from '../channels/opened-file';
import { closeAfter } from '../closing';
import type { Face } from '../face';
import { areSameFile } from '../file-key';
import { faceOf, type Path } from '../path';
import { makeDirectory, makeSymbolicLink, storedTargetOf } from './create';
import { remove } from './delete';

/**
 * Whether a file is replaced by writing over it, where the JDK would delete it first. A remote store takes the new
 * content whole or not at all, so the old content survives a failed copy. Without hard links, the result is the same.
 */
export function isReplacedInPlace(face: Face, occupant: Attributes | Failure | undefined): boolean {
  if (!face.provider.isRemote || face.supports('LINKS') || occupant instanceof Failure) return false;
  return occupant?.kind === 'file';
}

/** The steps that `copy` and `move` share, for one source and one target, which may be in two file systems. */
export class Duplication {
  readonly from: Face;
  readonly to: Face;
  readonly original: Attributes;
  /** What had the target's name, unless that has been removed. */
  #occupant: Attributes | undefined;

  constructor(
    readonly source: Path,
    readonly target: Path,
    follow: boolean,
  ) {
    this.from = faceOf(source);
    this.to = faceOf(target);
    this.original = this.from.stat(source, follow);
    const found = this.to.tryStat(target, false);
    // A store that fails to answer may well have the file. Any other failure comes again when the target is made,
    // except at a last `.`, where creating a file says only that it exists.
    if (found instanceof Failure && (found.reason === 'ioError' || endsWithDot(target)))
      this.to.check(found, 'lstat', target);
    this.#occupant = found instanceof Failure ? undefined : found;
  }

  /** False if both names lead to the same file. Throws if the target is taken and may not be replaced. */
  isNeeded(replaces: boolean): boolean {
    if (this.#occupant === undefined) return true;
    if (areSameFile(this.original, this.#occupant) && this.#isWithinOneStore()) return false;
    if (replaces) return true;
    throw this.to.error('exists', 'open', this.target);
  }

  /** Removes what has the target's name, unless it can be written over. */
  clearTarget(): void {
    const { to } = this;
    const occupant = this.#occupant;
    if (!occupant || (this.original.kind === 'file' && isReplacedInPlace(to, occupant))) return;
    remove(to, this.target, occupant);
    this.#occupant = undefined;
  }

  /** The source is opened before the target is removed, so a source that cannot be read costs nothing. */
  create(): void {
    const { source, target, to, original } = this;
    if (original.kind === 'link') {
      to.requireFeature('SYMBOLIC_LINKS');
      const destination = this.#translate(storedTargetOf(this.from, source));
      this.clearTarget();
      makeSymbolicLink(to, target, destination, source);
    } else if (original.kind === 'directory') {
      this.clearTarget();
      to.check(makeDirectory(to, target, this.#creation('directory')), 'mkdir', target);
    } else if (!this.#copyInStore()) {
      const input = OpenedFile.open(source, READING);
      closeAfter(input, () => this.#copyBytes(input));
    }
  }

  /** As in the JDK, only the times must be copied, and the rest is if the user may do so. */
  copyAttributes(): void {
    const { from, to, target, original } = this;
    const { kind, uid, gid, mode, accessed, modified, born } = original;
    const { provider } = to;
    const location = to.locate(target);
    if (from === to) {
      const extended = copyableAttributes(from, original);
      if (extended.size > 0) provider.change(location, { extended }, false);
      const isOwned = provider.change(location, { owner: { uid, gid } }, false) === undefined;
      if (isOwned && kind !== 'link') provider.change(location, { mode }, false);
    } else if (kind !== 'link' && [from, to].every((face) => face.configuration.attributeViews.includes('posix'))) {
      provider.change(location, { mode: mode & 0o777 }, false);
    }
    const times = from === to ? { accessed, modified } : { accessed, modified, born };
    const failure = provider.change(location, times, false);
    if (failure === undefined || failure.reason === 'unsupported') return;
    this.discard();
    to.check(failure, 'utime', target);
  }

  /** Removes what `create` made, unless that took the place of a file by writing over it. */
  discard(): void {
    const { provider } = this.to;
    const location = this.to.locate(this.target);
    if (this.original.kind === 'directory') provider.removeDirectory(location);
    else if (!this.#occupant) provider.unlink(location);
  }

  /** Two file systems may also be connected to the same server, which then shows in the URIs. */
  #isWithinOneStore(): boolean {
    const { from, to, source, target } = this;
    if (from.sharesFilesWith(to)) return true;
    return [from, to].every(({ provider }) => provider.isRemote) && source.toUri() === target.toUri();
  }

  #creation(kind: 'file' | 'directory'): Creation {
    return this.from === this.to ? { mode: this.original.mode } : creationOf(this.to, kind, []);
  }

  /** False if the store cannot copy the file by itself. */
  #copyInStore(): boolean {
    const { from: face, source, target } = this;
    const occupant = this.#occupant;
    if (face !== this.to || !face.provider.copyFile || (occupant && !isReplacedInPlace(face, occupant))) return false;
    const failure = face.provider.copyFile(face.locate(source), face.locate(target), occupant !== undefined);
    if (failure?.reason === 'unsupported') return false;
    face.check(failure, 'copyfile', source, target);
    return true;
  }

  #copyBytes(input: OpenedFile): void {
    this.clearTarget();
    const output = OpenedFile.open(this.target, this.#occupant ? REPLACING : CREATING, this.#creation('file'));
    try {
      pour(input, output, this.original.size);
      output.close();
    } catch (error) {
      output.abandon();
      this.discard();
      throw error;
    }
  }

  /** A link's target, with the separator of the file system that it goes to. */
  #translate(destination: string): string {
    const [from, to] = [this.from.pathType, this.to.pathType];
    if (from === to) return destination;
    const text = from.withMainSeparator(destination).replaceAll(from.separator, to.separator);
    to.parsePath(text); // Refuses what is no path there.
    return text;
  }
}

/** The text is asked first, which spares most paths the parsing. */
function endsWithDot(path: Path): boolean {
  return path.toString().endsWith('.') && path.endsWith('.');
}

/** A read that ends at the stated size, with room to spare, is taken as the last. */
function pour(input: OpenedFile, output: OpenedFile, statedSize: number): void {
  const buffer = Buffer.allocUnsafe(Math.min(statedSize + 64, CHUNK_SIZE));
  for (let total = 0, count = input.read(buffer); count > 0; count = input.read(buffer)) {
    output.writeAll(new Uint8Array(buffer.buffer, buffer.byteOffset, count));
    total += count;
    if (total === statedSize && count < buffer.length) return;
  }
}
