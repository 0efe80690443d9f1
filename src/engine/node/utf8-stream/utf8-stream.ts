import { Buffer } from '../../../runtime/bytes';
import { EventEmitter } from '../../../runtime/streams';
import { clearInterval, nextTick, setInterval, setTimeout } from '../../../runtime/timers';
import { checkFunction, checkObject, checkString } from '../arguments/checks';
import type { Context } from '../context';
import { codedError, invalidState, invalidType } from '../errors/coded-errors';
import { Backlog } from './backlog';
import { checkSettings, type Chunk, type Settings } from './settings';
import { Sink, type Failed } from './sink';

const HIGH_WATER_MARK = 16_387;
const RETRY_DELAY = 100;

/** `fs.Utf8Stream` for one file system. Its streams call the functions on `fs`. */
export function defineUtf8Stream(context: Context, fs: object): new (options?: unknown) => Utf8StreamBase {
  return class Utf8Stream extends Utf8StreamBase {
    constructor(options: unknown = {}) {
      super(context, fs, options);
    }
  };
}

/** A writer for logs, which gathers small writes into larger ones. */
export class Utf8StreamBase extends EventEmitter {
  readonly #settings: Settings;
  readonly #sink: Sink;
  readonly #backlog: Backlog;
  readonly #flushTimer: NodeJS.Timeout | undefined;
  /** Opening counts as writing too. */
  #isWriting = false;
  #isOpening = false;
  #wantsReopening = false;
  #isEnding = false;
  #isDestroyed = false;
  #isFlushing = false;
  #isDrainDue = false;

  constructor({ platform }: Context, fs: object, given: unknown) {
    super();
    const options = checkObject(given, 'options');
    const { minLength, maxWrite, periodicFlush } = (this.#settings = checkSettings(fs, options));
    const target = options.fd ?? options.dest;
    if (typeof target !== 'number' && typeof target !== 'string') {
      throw invalidType('fd', 'one of type number or string', target);
    }
    if (minLength >= maxWrite) {
      const message = `The argument 'minLength' should be smaller than maxWrite (${maxWrite}). Received ${minLength}`;
      throw codedError(RangeError, 'ERR_INVALID_ARG_VALUE', message);
    }
    this.#sink = new Sink(this.#settings, platform.paths.module);
    this.#backlog = new Backlog(this.#settings);
    if (typeof target === 'string') this.#open(target);
    else {
      this.#sink.fd = target;
      nextTick(() => this.emit('ready'));
    }
    this.on('newListener', (name) => (this.#isDrainDue &&= name !== 'drain'));
    if (periodicFlush > 0) this.#flushTimer = setInterval(() => this.flush(), periodicFlush).unref();
  }

  get fd(): number {
    return this.#sink.fd;
  }

  get file(): string | null {
    return this.#sink.file;
  }

  get writing(): boolean {
    return this.#isWriting;
  }

  static {
    const shown = [
      'mode',
      'minLength',
      'maxLength',
      'sync',
      'fsync',
      'append',
      'periodicFlush',
      'contentMode',
      'mkdir',
    ];
    for (const name of shown as (keyof Settings)[]) {
      Object.defineProperty(this.prototype, name, {
        configurable: true,
        get(this: Utf8StreamBase) {
          return this.#settings[name];
        },
      });
    }
  }

  /** Returns whether there is room for more. What would exceed `maxLength` is dropped. */
  write(data: unknown): boolean {
    this.#checkAlive();
    const { contentMode, minLength, maxLength } = this.#settings;
    const backlog = this.#backlog;
    const chunk = contentMode === 'utf8' ? checkString(data, 'data') : checkBuffer(data);
    if (maxLength > 0 && backlog.length + chunk.length > maxLength) this.emit('drop', chunk);
    else {
      backlog.add(chunk);
      if (!this.#isWriting && backlog.length >= minLength) this.#writeNext();
    }
    return backlog.length < Math.max(minLength, HIGH_WATER_MARK);
  }

  /** Writes what `minLength` holds back. */
  flush(callback: unknown = () => {}): void {
    const done = checkFunction(callback, 'cb');
    if (this.#isDestroyed) return done(destroyed());
    if (this.#settings.minLength === 0) return done();
    this.#isFlushing = true;
    const finish = (...error: unknown[]): void => {
      this.#isFlushing = false;
      this.off('drain', onDrain).off('error', finish);
      done(...error);
    };
    const onDrain = (): void => {
      this.off('error', finish);
      if (this.#settings.fsync || this.#isDestroyed) return finish();
      this.#settings.calls.fsync(this.fd, (error) => (error?.code === 'EBADF' ? finish() : finish(error)));
    };
    this.once('drain', onDrain).once('error', finish);
    if (!this.#isWriting) this.#writeNext();
  }

  /** Writes all but what is under way. */
  flushSync(): void {
    this.#checkAlive();
    if (this.fd < 0) throw invalidState('Invalid file descriptor');
    const backlog = this.#backlog;
    if (!this.#isWriting && backlog.current.length > 0) {
      backlog.putBack(backlog.current);
      backlog.current = backlog.current.slice(0, 0);
    }
    while (backlog.hasBatches) this.#writeAllNow(backlog.takeBatch());
    try {
      if (this.#settings.contentMode === 'utf8') this.#settings.calls.fsyncSync(this.fd);
    } catch {
      // Not every file can be flushed.
    }
  }

  reopen(file?: string): void {
    this.#checkAlive();
    if (this.#isOpening) return void this.once('ready', () => this.reopen(file));
    if (this.#isEnding) return;
    if (this.#sink.file === null) {
      const message = 'Operation failed: Unable to reopen a file descriptor, you must pass a file to SonicBoom';
      throw codedError(Error, 'ERR_OPERATION_FAILED', message);
    }
    this.#sink.file = file || this.#sink.file;
    this.#wantsReopening = true;
    if (this.#isWriting) return;
    const old = this.fd;
    this.once('ready', () => {
      if (old !== this.fd) this.#settings.calls.close(old, (error) => error && this.emit('error', error));
    });
    this.#open(this.#sink.file);
  }

  end(): void {
    this.#checkAlive();
    if (this.#isOpening) return void this.once('ready', () => this.end());
    if (this.#isEnding) return;
    this.#isEnding = true;
    if (this.#isWriting) return;
    if (this.#backlog.length > 0 && this.fd >= 0) this.#writeNext();
    else this.#close();
  }

  /** Closes the file, and drops what has not been written. */
  destroy(): void {
    if (!this.#isDestroyed) this.#close();
  }

  [Symbol.dispose](): void {
    this.destroy();
  }

  #checkAlive(): void {
    if (this.#isDestroyed) throw destroyed();
  }

  #open(file: string): void {
    const { sync, minLength } = this.#settings;
    this.#isOpening = this.#isWriting = true;
    this.#isDrainDue = false;
    this.#sink.open(file, (error) => {
      const wasReopening = this.#wantsReopening;
      this.#isOpening = this.#isWriting = this.#wantsReopening = false;
      if (error && !sync) return void this.emit('error', error);
      if (error) {
        nextTick(() => this.listenerCount('error') > 0 && this.emit('error', error));
        throw error;
      }
      if (sync) nextTick(() => this.emit('ready'));
      else this.emit('ready');
      if (this.#isDestroyed || this.#isWriting) return;
      if (this.#backlog.length > minLength || this.#isFlushing) this.#writeNext();
      else if (wasReopening) nextTick(() => this.emit('drain'));
    });
  }

  #writeNext(): void {
    this.#isWriting = true;
    this.#backlog.advance();
    this.#sink.write(this.#backlog.current, (error, bytes) =>
      error ? this.#onFailure(error) : this.#onWritten(bytes),
    );
  }

  #onFailure(error: Failed): void {
    if (!this.#shouldRetry(error, this.#backlog.current)) {
      this.#isWriting = false;
      this.emit('error', error);
    } else if (this.#settings.sync) {
      sleep(RETRY_DELAY);
      this.#onWritten(0);
    } else setTimeout(() => this.#writeNext(), RETRY_DELAY);
  }

  #onWritten(bytes: number): void {
    const backlog = this.#backlog;
    const { calls, sync, fsync } = this.#settings;
    this.emit('write', bytes);
    backlog.markWritten(bytes);
    if (backlog.current.length > 0 && !sync) return this.#writeNext();
    try {
      while (backlog.current.length > 0) backlog.markWritten(this.#sink.writeNow(backlog.current));
    } catch (error) {
      return this.#onFailure(error as Failed);
    }
    if (fsync) calls.fsyncSync(this.fd);
    this.#carryOn();
  }

  /** What follows a batch. */
  #carryOn(): void {
    const hasMore = !this.#isDestroyed && this.#backlog.length > (this.#isEnding ? 0 : this.#settings.minLength);
    if (hasMore && !this.#wantsReopening) return this.#writeNext();
    this.#isWriting = false;
    if (this.#wantsReopening && !this.#isEnding && !this.#isDestroyed) this.reopen();
    else if (hasMore) this.#writeNext();
    else if (this.#isEnding) this.destroy();
    else if (!this.#settings.sync) this.emit('drain');
    else if (!this.#isDrainDue) {
      this.#isDrainDue = true;
      nextTick(() => this.#drainIfHeard());
    }
  }

  #drainIfHeard(): void {
    if (this.listenerCount('drain') === 0) return;
    this.#isDrainDue = false;
    this.emit('drain');
  }

  /** What it cannot write stays in the backlog. */
  #writeAllNow(batch: Chunk): void {
    for (let rest = batch; rest.length > 0;) {
      try {
        rest = this.#backlog.restOf(rest, this.#sink.writeNow(rest));
      } catch (error) {
        if (!this.#shouldRetry(error as Failed, rest)) {
          this.#backlog.putBack(rest);
          throw error;
        }
        sleep(RETRY_DELAY);
      }
    }
  }

  #shouldRetry(error: Failed, { length }: Chunk): unknown {
    const isPassing = error.code === 'EAGAIN' || error.code === 'EBUSY';
    return isPassing && this.#settings.retryEAGAIN(error, length, this.#backlog.length - length);
  }

  #close(): void {
    if (this.fd === -1) return void this.once('ready', () => this.destroy());
    clearInterval(this.#flushTimer);
    this.#isDestroyed = true;
    this.#backlog.clear();
    this.#sink.close((error) => {
      if (error) return void this.emit('error', error);
      if (this.#isEnding && !this.#isWriting) this.emit('finish');
      this.emit('close');
    });
  }
}

function checkBuffer(data: unknown): Buffer {
  if (Buffer.isBuffer(data)) return data;
  throw invalidType('data', 'an instance of Buffer', data);
}

function destroyed(): Error {
  return invalidState('Utf8Stream is destroyed');
}

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
