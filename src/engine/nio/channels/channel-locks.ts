import { OverlappingFileLockException } from '../../errors/exceptions';
import { requireBoolean, requireInteger } from '../../errors/illegal-argument';
import { AsynchronousCloseException } from '../../errors/io-exceptions';
import { fileKeyOf } from '../file-key';
import { FileLock, type LockHolder, type LockTable } from './file-lock';
import type { OpenedFile } from './opened-file';

/** A range, and whether other shared locks may overlap it. By default the whole file, however it grows, alone. */
export type LockRequest = [position?: number, size?: number, shared?: boolean];

/**
 * The locks of one channel. Each channel counts as a program of its own, so that a test can play both sides.
 * @internal
 */
export class ChannelLocks {
  readonly #table: LockTable;
  #fileKey: string | undefined = undefined;
  readonly #file: OpenedFile;
  readonly #holder: LockHolder;

  constructor(file: OpenedFile, holder: LockHolder) {
    this.#file = file;
    this.#holder = holder;
    this.#table = file.face.locks;
  }

  /** Checks a request, and returns the lock that it asks for, which is not yet held. */
  describe(...[position = 0, size, shared = false]: LockRequest): FileLock {
    requireInteger('position', position, 0);
    const length = size === undefined || size === Infinity ? Number.MAX_SAFE_INTEGER - position : size;
    requireInteger('size', length, 0);
    if (requireBoolean('shared', shared)) this.#file.requireReadable();
    else this.#file.requireWritable();
    this.#fileKey ??= fileKeyOf(this.#file.stat());
    return new FileLock(this.#table, this.#holder, this.#fileKey, position, length, shared);
  }

  /** `null` if another channel's lock is in the way. */
  tryAcquire(wanted: FileLock): FileLock | null {
    if (this.#table.overlapping(wanted).some((lock) => lock.acquiredBy() === this.#holder)) {
      throw this.#overlap('This channel already holds a lock in that range.');
    }
    return this.#table.tryAcquire(wanted) ? wanted : null;
  }

  acquireNow(wanted: FileLock): FileLock {
    if (this.tryAcquire(wanted)) return wanted;
    throw this.#overlap(
      'Another channel holds a lock in that range, and could not release it while this call waited. ' +
        'Use tryLock(), or the lock() of an AsynchronousFileChannel.',
    );
  }

  acquireWhenFree(wanted: FileLock): Promise<FileLock> {
    const { waiters } = this.#table;
    return new Promise((resolve, reject) => {
      const attempt = (): void => {
        try {
          if (this.#table.isClosed || !this.#holder.isOpen()) throw new AsynchronousCloseException();
          if (!this.tryAcquire(wanted)) return;
          resolve(wanted);
        } catch (error) {
          reject(error);
        }
        waiters.delete(attempt);
      };
      waiters.add(attempt);
      attempt();
    });
  }

  releaseAll(): void {
    if (this.#fileKey !== undefined) this.#table.release((lock) => lock.acquiredBy() === this.#holder);
  }

  #overlap(reason: string): Error {
    return new OverlappingFileLockException(`${this.#file.path.toString()}: ${reason}`);
  }
}
