import { Buffer } from '../../../runtime/bytes';
import { EventEmitter } from '../../../runtime/streams';
import { clearInterval, nextTick, setInterval, setTimeout } from '../../../runtime/timers';
import { checkFunction, checkString, type Callback } from '../arguments/checks';
import type { Context } from '../context';
import { codedError, invalidState, invalidType } from '../errors/coded-errors';
import { checkUtf8Options, type Utf8Options } from './utf8-options';
import { WriteQueue, type Chunk } from './write-queue';

const NOT_OPEN = -1;
const RETRY_DELAY = 100;
/** `write` returns `false` once this many bytes wait, or `minLength` if that is more. */
const HIGH_WATER_MARK = 16_387;

type Done = (error: unknown, result?: number) => void;

/**
 * `fs.Utf8Stream` for one file system. Node's own class cannot serve: Node 20 and 22 have none, and that of 24 loses
 * data.
 */
export function defineUtf8Stream(context: Context, fs: object): object {
  return class Utf8Stream extends LogStream {
    constructor(options: unknown) {
      super(context, checkUtf8Options(fs, options));
    }
  };
}

/** It does one job at a time. Its methods only note what is wanted, and `#work` picks the next job. */
class LogStream extends EventEmitter {
  readonly #context: Context;
  readonly #options: Utf8Options;
  readonly #queue = new WriteQueue();
  readonly #stopTimer: (() => void) | undefined;
  /** The callbacks of `flush`. While there are any, `minLength` holds nothing back. */
  readonly #flushes: Callback[] = [];
  #fd = NOT_OPEN;
  #file: string | null = null;
  #isBusy = false;
  #stage: 'accepting' | 'ending' | 'destroyed' = 'accepting';
  #wantsOpen = false;
  /** Whether something has been written, or the file reopened, since the last `drain`. */
  #owesDrain = false;
  #isDrainScheduled = false;
  #isClosing = false;
  /** Stops the work after an error, until a method asks for more. */
  #hasFailed = false;

  static {
    const shown = [
      'append',
      'contentMode',
      'fsync',
      'maxLength',
      'minLength',
      'mkdir',
      'mode',
      'periodicFlush',
      'sync',
    ] as const;
    for (const name of shown) {
      Object.defineProperty(this.prototype, name, {
        configurable: true,
        get(this: LogStream) {
          return this.#options[name];
        },
      });
    }
  }

  constructor(context: Context, options: Utf8Options) {
    super();
    this.#context = context;
    this.#options = options;
    if (typeof options.target === 'number') {
      this.#fd = options.target;
      nextTick(() => this.emit('ready'));
    } else {
      this.#file = options.target;
      this.#open();
    }
    if (!options.periodicFlush) return;
    const timer = setInterval(() => this.flush(), options.periodicFlush).unref();
    const stop = (): void => {
      clearInterval(timer);
      context.state.cleanUps.delete(stop);
    };
    context.state.cleanUps.add((this.#stopTimer = stop));
  }

  get fd(): number {
    return this.#fd;
  }

  get file(): string | null {
    return this.#file;
  }

  get writing(): boolean {
    return this.#isBusy;
  }

  write(data: unknown): boolean {
    this.#requireAlive();
    const { contentMode, maxLength, minLength } = this.#options;
    if (contentMode === 'utf8') checkString(data, 'data');
    else if (!Buffer.isBuffer(data)) throw invalidType('data', 'an instance of Buffer', data);
    const chunk = data as Chunk;
    if (maxLength && this.#queue.size + Buffer.byteLength(chunk) > maxLength) {
      this.emit('drop', chunk);
    } else {
      this.#queue.add(chunk);
      this.#work();
    }
    return this.#queue.size < Math.max(minLength, HIGH_WATER_MARK);
  }

  flush(callback: unknown = () => {}): void {
    const done = checkFunction(callback, 'cb');
    if (this.#stage === 'destroyed') return done(invalidState('Utf8Stream is destroyed'));
    if (this.#options.minLength === 0) return done();
    this.#flushes.push(done);
    // As in Node, a flush with nothing to write still gives a `write` and a `drain` event.
    if (this.#queue.size === 0) this.#queue.add('');
    this.#work();
  }

  flushSync(): void {
    this.#requireAlive();
    if (this.#fd === NOT_OPEN) throw invalidState('Invalid file descriptor');
    while (!this.#queue.isEmpty) {
      this.#writeBatch(true, (error, batch) => {
        if (error && !this.#shouldRetry(error, batch)) throw error as Error;
      });
    }
    // Not every descriptor can be synced, and the data has been written.
    this.#call('fsync', true, [this.#fd], () => {});
  }

  reopen(file?: string): void {
    this.#requireAlive();
    if (this.#stage === 'ending') return;
    if (this.#file === null) {
      const reason = 'Unable to reopen a file descriptor, you must pass a file to SonicBoom';
      throw codedError(Error, 'ERR_OPERATION_FAILED', `Operation failed: ${reason}`);
    }
    this.#file = file || this.#file;
    this.#wantsOpen = true;
    this.#work();
  }

  end(): void {
    this.#requireAlive();
    this.#stage = 'ending';
    this.#work();
  }

  destroy(): void {
    if (this.#stage === 'destroyed') return;
    this.#stage = 'destroyed';
    this.#work();
  }

  [Symbol.dispose](): void {
    this.destroy();
  }

  #requireAlive(): void {
    if (this.#stage === 'destroyed') throw invalidState('Utf8Stream is destroyed');
  }

  #work(): void {
    this.#hasFailed = false;
    // A loop, since in `sync` mode each job has ended by the time it returns.
    while (!this.#isBusy && !this.#isClosing && !this.#hasFailed) {
      const mustEmpty = this.#stage === 'ending' || this.#flushes.length > 0;
      const isDue = !this.#queue.isEmpty && (mustEmpty || this.#queue.size >= this.#options.minLength);
      if (this.#stage === 'destroyed') this.#close();
      else if (this.#wantsOpen) this.#open();
      else if (isDue && this.#fd !== NOT_OPEN) this.#write();
      else if (this.#stage === 'ending') this.#close();
      else return this.#announceDrain();
    }
  }

  /** Calls a function of `options.fs` in its sync or its callback form. */
  #call(name: 'mkdir' | 'open' | 'write' | 'fsync', sync: boolean, args: unknown[], done: Done): void {
    const { fs } = this.#options;
    if (!sync) return void fs[name](...args, done);
    let result;
    try {
      result = fs[`${name}Sync`](...args) as number;
    } catch (error) {
      return done(error);
    }
    done(null, result);
  }

  #open(): void {
    const { append, mkdir, mode, sync } = this.#options;
    const file = this.#file!;
    const previous = this.#fd;
    const announce = (): void => {
      this.emit('ready');
      if (previous === NOT_OPEN) return;
      this.#options.fs.close(previous, (error: unknown) => error && this.emit('error', error));
      if (sync) this.emit('drain');
      else this.#owesDrain = true;
    };
    const opened: Done = (error, fd) => {
      this.#isBusy = false;
      if (error && sync) throw error as Error;
      if (error) return this.#fail(error);
      this.#fd = fd!;
      if (sync) return nextTick(announce);
      announce();
      this.#work();
    };
    const open: Done = (error) =>
      error ? opened(error) : this.#call('open', sync, [file, append ? 'a' : 'w', mode], opened);

    this.#isBusy = true;
    this.#wantsOpen = false;
    if (mkdir)
      this.#call('mkdir', sync, [this.#context.platform.paths.module.dirname(file), { recursive: true }], open);
    else open(null);
  }

  #write(): void {
    const { fs, fsync, sync } = this.#options;
    this.#isBusy = true;
    this.#writeBatch(sync, (error, batch, written) => {
      if (error && this.#shouldRetry(error, batch)) {
        if (sync) this.#isBusy = false;
        else setTimeout(() => this.#write(), RETRY_DELAY);
        return;
      }
      if (error) return this.#fail(error);
      this.emit('write', written);
      this.#isBusy = false;
      if (fsync) fs.fsyncSync(this.#fd);
      this.#owesDrain = true;
      if (!sync) this.#work();
    });
  }

  #writeBatch(sync: boolean, done: (error: unknown, batch: Chunk, written: number) => void): void {
    const batch = this.#queue.take(this.#options.maxWrite);
    const args = typeof batch === 'string' ? [this.#fd, batch, 'utf8'] : [this.#fd, batch];
    this.#call('write', sync, args, (error, count) => {
      const written = error ? 0 : count!;
      this.#queue.settle(batch, written);
      done(error, batch, written);
    });
  }

  #shouldRetry(error: unknown, batch: Chunk): boolean {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EAGAIN' && code !== 'EBUSY') return false;
    const length = Buffer.byteLength(batch);
    return Boolean(this.#options.retryEAGAIN(error, length, this.#queue.size - length));
  }

  #fail(error: unknown): void {
    this.#isBusy = false;
    this.#hasFailed = true;
    for (const done of this.#flushes.splice(0)) done(error);
    this.emit('error', error);
  }

  /** In `sync` mode it waits for the next tick, so that the caller of `write` has time to listen. */
  #announceDrain(): void {
    if (!this.#owesDrain) return;
    this.#owesDrain = false;
    const flushes = this.#flushes.splice(0);
    const announce = (): void => {
      this.#isDrainScheduled = false;
      this.emit('drain');
    };
    const afterDrain = (action: () => void): void => (this.#options.sync ? nextTick(action) : action());
    if (!this.#isDrainScheduled) {
      this.#isDrainScheduled = true;
      afterDrain(announce);
    }
    for (const done of flushes) afterDrain(() => this.#finishFlush(done));
  }

  #finishFlush(done: Callback): void {
    if (this.#options.fsync || this.#isClosing) done();
    else this.#call('fsync', false, [this.#fd], done);
  }

  #close(): void {
    const hasEnded = this.#stage === 'ending';
    const fd = this.#fd;
    const closed = (error?: unknown): void => {
      if (error) return this.#fail(error);
      if (hasEnded && this.#queue.isEmpty) this.emit('finish');
      for (const done of this.#flushes.splice(0)) done(hasEnded ? null : invalidState('Utf8Stream is destroyed'));
      this.emit('close');
    };
    this.#stage = 'destroyed';
    this.#isClosing = true;
    this.#stopTimer?.();
    // Standard output and error stay open.
    const staysOpen = fd === 1 || fd === 2;
    if (fd === NOT_OPEN) nextTick(closed);
    else this.#call('fsync', false, [fd], () => (staysOpen ? closed() : this.#options.fs.close(fd, closed)));
  }
}
