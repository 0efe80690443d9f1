import { Buffer } from 'node:buffer';
import { Failure } from '../../errors/failure';
import type { Attributes } from '../../provider/provider';
import { creationOf, type Creation } from '../attributes/initial-attributes';
import { CHUNK_SIZE } from '../bytes';
import { CREATING, READING } from '../channels/open-mode';
import { OpenedFile } from '../channels/opened-file';
import { closeAfter } from '../closing';
import type { Face } from '../face';
import { areSameFile } from '../file-key';
import { faceOf, type Path } from '../path';
import { makeDirectory, makeSymbolicLink, readSymbolicLink } from './create';
import { remove } from './delete';

/** One file on its way to another name, perhaps in another file system: what copying and moving share. */
export class Duplication {
  readonly from: Face;
  readonly to: Face;
  readonly original: Attributes;
  /** What has the target's name and is not yet removed. */
  private occupant: Attributes | undefined;

  constructor(
    readonly source: Path,
    readonly target: Path,
    follow: boolean,
  ) {
    this.from = faceOf(source);
    this.to = faceOf(target);
    this.original = this.from.stat(source, follow);
    const found = this.to.tryStat(target, false);
    // A store that fails to answer may well have the file. Any other failure comes again when the target is made.
    if (found instanceof Failure && found.reason === 'ioError') this.to.check(found, 'lstat', target);
    this.occupant = found instanceof Failure ? undefined : found;
  }

  /** False if both names lead to the same file. Throws if the target is taken and may not be replaced. */
  isNeeded(replaces: boolean): boolean {
    if (this.occupant === undefined) return true;
    if (this.from === this.to && areSameFile(this.original, this.occupant)) return false;
    if (replaces) return true;
    throw this.to.error('exists', 'open', this.target);
  }

  clearTarget(): void {
    if (this.occupant) remove(this.to, this.target, this.occupant);
    this.occupant = undefined;
  }

  /** The source is opened before the target is removed, so a source that cannot be read costs nothing. */
  create(): void {
    const { source, target, to, original } = this;
    if (original.kind === 'link') {
      to.requireFeature('SYMBOLIC_LINKS');
      const destination = this.translate(readSymbolicLink(source));
      this.clearTarget();
      makeSymbolicLink(to, target, destination, source);
    } else if (original.kind === 'directory') {
      this.clearTarget();
      to.check(makeDirectory(to, target, this.creation('directory')), 'mkdir', target);
    } else {
      const input = OpenedFile.open(source, READING);
      closeAfter(input, () => this.copyBytes(input));
    }
  }

  /** As in the JDK, the owner and what follows from it are copied only if the user may do so. The times must be. */
  copyAttributes(): void {
    const { from, to, target } = this;
    const { kind, uid, gid, mode, extended, accessed, modified } = this.original;
    const { provider } = to;
    const location = to.locate(target);
    if (from === to) {
      if (extended) provider.change(location, { extended }, false);
      const isOwned = provider.change(location, { owner: { uid, gid } }, false) === undefined;
      if (isOwned && kind !== 'link') provider.change(location, { mode }, false);
    } else if (kind !== 'link' && [from, to].every((face) => face.configuration.attributeViews.includes('posix'))) {
      provider.change(location, { mode: mode & 0o777 }, false);
    }
    const failure = provider.change(location, { accessed, modified }, false);
    if (failure === undefined || failure.reason === 'unsupported') return;
    this.discard();
    to.check(failure, 'utime', target);
  }

  /** Removes what `create` made. */
  discard(): void {
    const location = this.to.locate(this.target);
    if (this.original.kind === 'directory') this.to.provider.removeDirectory(location);
    else this.to.provider.unlink(location);
  }

  private creation(kind: 'file' | 'directory'): Creation {
    return this.from === this.to ? { mode: this.original.mode } : creationOf(this.to, kind, []);
  }

  private copyBytes(input: OpenedFile): void {
    this.clearTarget();
    const output = OpenedFile.open(this.target, CREATING, this.creation('file'));
    const buffer = Buffer.allocUnsafe(Math.min(this.original.size || 1024, CHUNK_SIZE));
    try {
      closeAfter(output, () => {
        for (let count = input.read(buffer); count > 0; count = input.read(buffer)) {
          output.writeAll(count === buffer.length ? buffer : buffer.subarray(0, count));
        }
      });
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  /** A link's target, with the separator of the file system that it goes to. */
  private translate(destination: Path): Path {
    const { from, to } = this;
    if (from === to) return destination;
    return to.parse(destination.toString().replaceAll(from.pathType.separator, to.pathType.separator));
  }
}
