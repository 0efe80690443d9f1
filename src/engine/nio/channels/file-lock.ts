import { ClosedChannelException } from '../../errors/io-exceptions';
import type { AsynchronousFileChannel } from './asynchronous-file-channel';
import type { FileChannel } from './file-channel';

/** The channel that holds a lock. */
export type LockHolder = FileChannel | AsynchronousFileChannel;

/** A lock on a range of a file's bytes. It is advisory: it keeps other locks out, and not reads or writes. */
export class FileLock implements Disposable {
  readonly #table: LockTable;
  readonly #holder: LockHolder;
  readonly #start: number;
  readonly #length: number;
  readonly #shared: boolean;

  /** @internal */
  constructor(
    table: LockTable,
    holder: LockHolder,
    /** @internal */
    readonly fileKey: string,
    start: number,
    length: number,
    shared: boolean,
  ) {
    this.#start = start;
    this.#length = length;
    this.#shared = shared;
    this.#table = table;
    this.#holder = holder;
  }

  /** The channel that took the lock. */
  acquiredBy(): LockHolder {
    return this.#holder;
  }

  /** The channel that took the lock, or `null` if that is an asynchronous one. */
  channel(): FileChannel | null {
    return 'transferTo' in this.#holder ? this.#holder : null;
  }

  /** Where the range starts. */
  position(): number {
    return this.#start;
  }

  /** How long the range is. It may reach beyond the end of the file. */
  size(): number {
    return this.#length;
  }

  /** Whether other shared locks may overlap it. */
  isShared(): boolean {
    return this.#shared;
  }

  /** Whether it has a byte in common with this range. */
  overlaps(position: number, size: number): boolean {
    return position < this.#start + this.#length && this.#start < position + size;
  }

  /** True until it is released or its channel is closed. */
  isValid(): boolean {
    return this.#holder.isOpen() && this.#table.holds(this);
  }

  /** Gives the lock up. Releasing twice is harmless, but its channel must be open. */
  release(): void {
    if (!this.#holder.isOpen()) throw new ClosedChannelException();
    this.#table.release((lock) => lock === this);
  }

  /** The same as `release`. */
  close(): void {
    this.release();
  }

  /** Releases the lock, unless closing its channel already has. */
  [Symbol.dispose](): void {
    if (this.isValid()) this.release();
  }
}

/** The locks on the files of one file system. */
export class LockTable {
  /** Each is called after every release, in the order in which they began to wait. */
  readonly waiters = new Set<() => void>();
  /** Set before a file system closes its channels, so that closing one grants no lock to the next. */
  isClosed = false;
  readonly #held = new Set<FileLock>();

  holds(lock: FileLock): boolean {
    return this.#held.has(lock);
  }

  /** The locks on the same file that have a byte in common with `wanted`. */
  overlapping(wanted: FileLock): FileLock[] {
    const isInTheWay = (lock: FileLock): boolean =>
      lock.fileKey === wanted.fileKey && lock.overlaps(wanted.position(), wanted.size());
    return [...this.#held].filter(isInTheWay);
  }

  /** Grants the lock unless one that it overlaps, or it itself, is exclusive. */
  tryAcquire(wanted: FileLock): boolean {
    const isFree = this.overlapping(wanted).every((lock) => lock.isShared() && wanted.isShared());
    if (isFree) this.#held.add(wanted);
    return isFree;
  }

  release(isReleased: (lock: FileLock) => boolean): void {
    for (const lock of this.#held) if (isReleased(lock)) this.#held.delete(lock);
    for (const retry of this.waiters) retry();
  }
}
