import type { Buffer } from 'node:buffer';
import { NonReadableChannelException, NonWritableChannelException } from '../../errors/exceptions';
import { Failure } from '../../errors/failure';
import { ClosedChannelException } from '../../errors/io-exceptions';
import { ObservedFile } from '../../faults/observed-file';
import { abandon, type Attributes, type OpenFile, type Outcome } from '../../provider/provider';
import { creationOf, type Creation } from '../attributes/initial-attributes';
import type { Face } from '../face';
import { areSameFile } from '../file-key';
import { faceOf, type Path } from '../path';
import type { OpenMode } from './open-mode';

/** An open file that throws Java's errors. Every channel and stream has one. */
export class OpenedFile {
  isOpen = true;
  #cleanUp: (() => void) | undefined = undefined;
  readonly #file: OpenFile;
  /** The name to remove on closing. */
  readonly #doomed: string | undefined;

  private constructor(
    readonly face: Face,
    readonly path: Path,
    readonly mode: OpenMode,
    file: OpenFile,
    doomed: string | undefined,
  ) {
    this.#file = file;
    this.#doomed = doomed;
  }

  /** @param creation Counts only if the file is created. */
  static open(path: Path, mode: OpenMode, creation?: Creation): OpenedFile {
    const face = faceOf(path);
    const { provider, jdk } = face;
    const { system, deletesOnClose } = mode;
    const location = face.locate(path);
    // The JDK answers so without asking whether the directory exists.
    if (system.exclusive && location.endsWith('.') && path.endsWith('.')) throw face.error('exists', 'open', path);
    const initial = system.create ? (creation ?? creationOf(face, 'file', [])) : undefined;
    const changes = initial?.changes && face.isMissingAt(location) ? initial.changes : undefined;

    const result = provider.open(location, system, initial?.mode ?? 0);
    if (result instanceof Failure) throw face.error(causeOfRefusal(face, result, mode), 'open', path);
    const failure = checkKind(face, result) ?? (changes && result.change(changes));
    if (failure) {
      result.close();
      if (changes) provider.unlink(location);
      throw face.error(failure, 'open', path);
    }
    if (deletesOnClose && jdk.deletesAtOpen) provider.unlink(location);
    return new OpenedFile(face, path, mode, result, deletesOnClose && !jdk.deletesAtOpen ? location : undefined);
  }

  get position(): number {
    this.requireOpen();
    return this.mode.system.append ? this.stat().size : this.#file.position;
  }

  set position(position: number) {
    this.requireOpen();
    this.#file.position = position;
  }

  /** For a file that outlives the call that opened it. */
  closeWithFileSystem(close = (): void => this.close()): this {
    this.#cleanUp = close;
    this.face.cleanUps.add(close);
    return this;
  }

  /** Returns how many bytes it read, which is 0 at the end. */
  read(target: Uint8Array, position: number | null = null): number {
    this.requireReadable();
    return this.face.check(this.#file.read(target, position), 'read', this.path);
  }

  /** Reads the whole file without a copy, if it can. The bytes must be neither changed nor kept. */
  borrow(): Buffer | undefined {
    const lent = ObservedFile.borrow(this.#file);
    return lent?.bytes.subarray(lent.start, lent.start + lent.length);
  }

  /** Reads until `target` is full or the file ends. */
  fill(target: Uint8Array): number {
    let filled = this.read(target);
    for (let count = filled; count > 0 && filled < target.length; filled += count) {
      count = this.read(target.subarray(filled));
    }
    return filled;
  }

  /** Returns how many bytes it wrote, which may be fewer than all. */
  write(source: Uint8Array, position: number | null = null): number {
    this.requireWritable();
    return this.face.check(this.#file.write(source, position), 'write', this.path);
  }

  writeAll(source: Uint8Array, position: number | null = null): void {
    for (let done = this.write(source, position); done < source.length;) {
      const count = this.write(source.subarray(done), position === null ? null : position + done);
      if (count === 0) throw this.face.error('ioError', 'write', this.path);
      done += count;
    }
  }

  stat(): Attributes {
    this.requireOpen();
    return this.face.check(this.#file.stat(), 'fstat', this.path);
  }

  /** Never grows the file. */
  shrinkTo(size: number): void {
    this.requireWritable();
    if (size < this.stat().size) this.face.check(this.#file.truncate(size), 'ftruncate', this.path);
  }

  /** A file that is only read has nothing to store, so there a system's refusal does not count. */
  sync(): void {
    this.requireOpen();
    const failure = this.#file.sync();
    if (failure?.reason !== 'wrongOpenMode') this.face.check(failure, 'fsync', this.path);
  }

  /** Throws if the store could not take what was written. The file is closed all the same. */
  close(): void {
    if (!this.isOpen) return;
    this.markClosed();
    this.release();
  }

  /** Closes after a failure, which the caller is about to throw. A store that commits on close takes nothing. */
  abandon(): void {
    if (!this.isOpen) return;
    this.markClosed();
    abandon(this.#file);
  }

  /** The first half of `close`, which calls no primitive. */
  markClosed(): void {
    this.isOpen = false;
    if (this.#cleanUp) this.face.cleanUps.delete(this.#cleanUp);
  }

  /** The second half of `close`, which calls only primitives. */
  release(): void {
    const doomed = this.#doomed;
    const deletes = doomed !== undefined && this.#isAt(doomed);
    const failure = this.#file.close();
    if (deletes) this.face.provider.unlink(doomed);
    this.face.check(failure, 'close', this.path);
  }

  requireOpen(): void {
    if (!this.isOpen) throw new ClosedChannelException(`${this.path.toString()}: The file is closed.`);
  }

  requireReadable(): void {
    this.requireOpen();
    if (this.mode.system.read) return;
    throw new NonReadableChannelException(`${this.path.toString()}: The channel was opened without READ.`);
  }

  requireWritable(): void {
    this.requireOpen();
    if (this.mode.system.write) return;
    throw new NonWritableChannelException(`${this.path.toString()}: The channel was opened without WRITE.`);
  }

  /** False if the file has been moved or deleted: its old name may now be that of another. */
  #isAt(location: string): boolean {
    const [own, named] = [this.#file.stat(), this.face.provider.stat(location, false)];
    return !(own instanceof Failure || named instanceof Failure) && areSameFile(own, named);
  }
}

/** What the JDK makes of a system's refusal to open a directory. */
function causeOfRefusal({ jdk }: Face, failure: Failure, { system }: OpenMode): Failure {
  if (failure !== Failure.isDirectory) return failure;
  if (!jdk.opensDirectories) return Failure.accessDenied;
  return system.exclusive ? Failure.exists : failure;
}

function checkKind({ jdk }: Face, file: OpenFile): Outcome {
  if (jdk.opensDirectories) return undefined;
  const attributes = file.stat();
  if (attributes instanceof Failure) return attributes;
  return attributes.kind === 'directory' ? Failure.accessDenied : undefined;
}
