import { UnsupportedOperationException } from '../../errors/exceptions';
import { requireInteger } from '../../errors/illegal-argument';
import { AsynchronousCloseException, ClosedChannelException } from '../../errors/io-exceptions';
import { setImmediate } from '../../../runtime/timers';
import { withoutBlocking } from '../../provider/waiting';
import { requireBytes } from '../bytes';
import { faceOf, type Path } from '../path';
import { ChannelLocks, type LockRequest } from './channel-locks';
import { parseChannelOptions, type ChannelOptions } from './file-channel';
import type { FileLock } from './file-lock';
import { OpenedFile } from './opened-file';
import { countOrEnd } from './seekable-byte-channel';

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/**
 * An open file with no position, whose operations return promises. They run in the order of the calls, on later
 * turns of the event loop whatever fake timers do, and do not block on a slow store.
 */
export class AsynchronousFileChannel implements AsyncDisposable, Disposable {
  readonly #file: OpenedFile;
  readonly #locks: ChannelLocks;
  /** Settles after the last operation so far. It never rejects. */
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  private constructor(file: OpenedFile) {
    this.#locks = new ChannelLocks(file, this);
    this.#file = file.closeWithFileSystem(() => this[Symbol.dispose]());
  }

  /** Opens a file, with any option but `APPEND`. As in Java, this call itself is synchronous. */
  static open(path: Path, ...options: ChannelOptions): AsynchronousFileChannel {
    return new AsynchronousFileChannel(prepareOpening(path, options)());
  }

  /** As `open`, without blocking on a slow store. */
  static async openAsync(path: Path, ...options: ChannelOptions): Promise<AsynchronousFileChannel> {
    const open = prepareOpening(path, options);
    await nextTurn();
    return new AsynchronousFileChannel(await withoutBlocking(open));
  }

  /** Reads into `target`. Gives how many bytes it read, or -1 at the end. */
  async read(target: Uint8Array, position: number): Promise<number> {
    requireBytes('The buffer', target);
    requireInteger('position', position, 0);
    return this.#enqueue(() => countOrEnd(this.#file.read(target, position), target));
  }

  /** Gives how many bytes it wrote. Leave `source` as it is until then. */
  async write(source: Uint8Array, position: number): Promise<number> {
    requireBytes('The buffer', source);
    requireInteger('position', position, 0);
    return this.#enqueue(() => this.#file.write(source, position));
  }

  /** The file's size in bytes. */
  async size(): Promise<number> {
    return this.#enqueue(() => this.#file.stat().size);
  }

  /** Cuts the file down to `size`. It never grows the file. */
  async truncate(size: number): Promise<this> {
    requireInteger('size', size, 0);
    await this.#enqueue(() => this.#file.shrinkTo(size));
    return this;
  }

  /** Makes what was written durable. The attributes always go with it, whatever `metaData` says. */
  force(metaData?: boolean): Promise<void>;
  async force(): Promise<void> {
    return this.#enqueue(() => this.#file.sync());
  }

  /** Locks a range as soon as no other channel's lock is in the way. Closing this channel ends the wait. */
  async lock(...request: LockRequest): Promise<FileLock> {
    return this.#locks.acquireWhenFree(await this.#enqueue(() => this.#locks.describe(...request)));
  }

  /** Locks a range at once, or returns `null` if another channel's lock is in the way. */
  tryLock(...request: LockRequest): FileLock | null {
    this.#requireOpen();
    return this.#locks.tryAcquire(this.#locks.describe(...request));
  }

  /** True until `close` is called or its file system is closed. */
  isOpen(): boolean {
    return this.#closing === undefined && this.#file.isOpen;
  }

  /**
   * Lets the operations under way finish, then closes the file and releases its locks. It rejects if the store
   * cannot take what was written. Closing twice is harmless.
   */
  close(): Promise<void> {
    return (this.#closing ??= this.#queue.then(() => this.#close()));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Closes at once. The operations under way fail with an `AsynchronousCloseException`. */
  [Symbol.dispose](): void {
    try {
      this.#file.close();
    } finally {
      this.#locks.releaseAll();
    }
  }

  async #close(): Promise<void> {
    if (!this.#file.isOpen) return;
    this.#file.markClosed();
    try {
      await withoutBlocking(() => this.#file.release());
    } finally {
      this.#locks.releaseAll();
    }
  }

  #enqueue<T>(step: () => T): Promise<T> {
    this.#requireOpen();
    const result = Promise.all([nextTurn(), this.#queue]).then(() => {
      if (!this.#file.isOpen) throw new AsynchronousCloseException();
      return withoutBlocking(step);
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }

  #requireOpen(): void {
    if (!this.isOpen()) throw new ClosedChannelException();
  }
}

/** Checks the options, and returns the step that opens the file. */
function prepareOpening(path: Path, options: ChannelOptions): () => OpenedFile {
  faceOf(path).requireFeature('FILE_CHANNEL');
  const { mode, creation } = parseChannelOptions(path, options);
  if (mode.system.append) throw new UnsupportedOperationException('An asynchronous channel cannot APPEND.');
  return () => OpenedFile.open(path, mode, creation);
}
