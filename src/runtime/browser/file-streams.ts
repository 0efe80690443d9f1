// `fs.ReadStream` and `fs.WriteStream`, in the shape of `FileStreamBase`: functions that set up their `this`.
import { finished, Readable, Writable } from 'node:stream';
import { Buffer } from './bytes';
import { checkStreamArguments, type Done, type StreamCalls, type StreamOptions } from './stream-options';

const CHUNK_SIZE = 64 * 1024;
/** How often in a row a write may move no bytes. */
const IDLE_WRITES = 5;

const LINK = Symbol('link');

interface FileFields {
  fd: number | null;
  start: number | undefined;
  /** Where the next transfer goes. Without `start`, the descriptor's own position counts. */
  pos: number | undefined;
  [LINK]: FileLink;
}

type Reader = Readable & FileFields & { end: number; bytesRead: number };
type Writer = Writable & FileFields & { bytesWritten: number };

/** Opens and closes the file of one stream, and keeps it open while a transfer is under way. */
class FileLink {
  readonly #stream: Reader | Writer;
  readonly #fs: StreamCalls;
  readonly #flushes: boolean;
  #isBusy = false;
  #whenIdle: (() => void) | undefined;

  constructor(stream: Reader | Writer, { fs, flush }: StreamOptions) {
    this.#stream = stream;
    this.#fs = fs;
    this.#flushes = flush === true && stream instanceof Writable;
  }

  open(done: Done): void {
    const stream = this.#stream;
    if (stream.fd !== null) return done();
    const [path, flags, mode] = ['path', 'flags', 'mode'].map((name): unknown => Reflect.get(stream, name));
    try {
      this.#fs.open(path, flags, mode, (error, fd) => {
        if (error) return done(error);
        stream.fd = fd!;
        done();
        stream.emit('open', fd);
        stream.emit('ready');
      });
    } catch (error) {
      done(error as Error);
    }
  }

  /** If the stream is destroyed meanwhile, `done` is still called, and the file closes afterwards. */
  transfer(call: 'read' | 'write', bytes: Uint8Array, done: (error: Parameters<Done>[0], count: number) => void): void {
    const stream = this.#stream;
    this.#isBusy = true;
    this.#fs[call](stream.fd, bytes, 0, bytes.length, stream.pos, (error, count = 0) => {
      const whenIdle = this.#whenIdle;
      this.#isBusy = false;
      if (stream.pos !== undefined && !error) stream.pos += count;
      done(error, error ? 0 : count);
      whenIdle?.();
    });
  }

  close(cause: Error | null, done: Done): void {
    if (this.#isBusy) return void (this.#whenIdle = () => this.close(cause, done));
    const { fd } = this.#stream;
    if (fd === null) return done(cause);
    const release: Done = (flushError) => {
      this.#stream.fd = null;
      this.#fs.close(fd, (error) => done(error ?? flushError ?? cause));
    };
    if (this.#flushes) this.#fs.fsync(fd, release);
    else release();
  }
}

function setUp(stream: Reader | Writer, path: unknown, options: StreamOptions, usualFlags: string): void {
  const { fd = null, flags = usualFlags, mode = 0o666, start } = options;
  Object.assign(stream, { fd, start, pos: start }, fd === null && { path, flags, mode });
  stream[LINK] = new FileLink(stream, options);
}

/** The options that `Readable` and `Writable` understand. */
const forBase = (options: StreamOptions): object => ({
  ...options,
  highWaterMark: options.highWaterMark ?? CHUNK_SIZE,
  autoDestroy: options.autoClose ?? true,
});

export function ReadStream(this: Reader, path: unknown, given: unknown): void {
  const options = checkStreamArguments('read', path, given);
  setUp(this, path, options, 'r');
  this.end = options.end ?? Infinity;
  this.bytesRead = 0;
  Readable.call(this, forBase(options));
}

export function WriteStream(this: Writer, path: unknown, given: unknown): void {
  const options = checkStreamArguments('write', path, given);
  setUp(this, path, options, 'w');
  this.bytesWritten = 0;
  Writable.call(this, { ...forBase(options), decodeStrings: true, defaultEncoding: options.encoding || 'utf8' });
}

function derive<Stream>(
  Derived: (this: Stream, ...args: never[]) => void,
  Base: typeof Readable | typeof Writable,
  stateName: string,
  members: object & ThisType<Stream>,
): void {
  const stateOf = (stream: object) => Reflect.get(stream, stateName) as { autoDestroy: boolean };
  const shared: object & ThisType<FileFields> = {
    constructor: Derived,
    get pending() {
      return this.fd === null;
    },
    get autoClose() {
      return stateOf(this).autoDestroy;
    },
    set autoClose(value: boolean) {
      stateOf(this).autoDestroy = value;
    },
    _construct(done: Done) {
      this[LINK].open(done);
    },
    _destroy(cause: Error | null, done: Done) {
      this[LINK].close(cause, done);
    },
  };
  Derived.prototype = Object.setPrototypeOf(Object.assign(shared, members), Base.prototype) as object;
  Object.setPrototypeOf(Derived, Base);
}

derive(ReadStream, Readable, '_readableState', {
  _read(wanted: number) {
    const size = Math.min(wanted, this.end + 1 - (this.pos ?? this.bytesRead));
    if (size <= 0) return void this.push(null);
    const chunk = Buffer.alloc(size);
    this[LINK].transfer('read', chunk, (error, count) => {
      if (this.destroyed) return;
      if (error) return failToRead(this, error);
      this.bytesRead += count;
      // A copy, so that a short chunk does not hold on to a long buffer.
      this.push(count === 0 ? null : count < size ? Buffer.from(chunk.subarray(0, count)) : chunk);
    });
  },
  close(callback?: Done) {
    if (typeof callback === 'function') finished(this, callback);
    this.destroy();
  },
});

/** With `autoClose: false`, an error leaves the file open. */
function failToRead(stream: Reader, error: Error): void {
  if (Reflect.get(stream, 'autoClose')) return void stream.destroy(error);
  Object.assign(Reflect.get(stream, '_readableState') as object, { errored: error, errorEmitted: true });
  stream.emit('error', error);
}

derive(WriteStream, Writable, '_writableState', {
  _write(bytes: Buffer, _encoding: string, done: Done) {
    writeFully(this, bytes, 0, done);
  },
  _writev(pieces: { chunk: Buffer }[], done: Done) {
    writeFully(this, Buffer.concat(pieces.map(({ chunk }) => chunk)), 0, done);
  },
  close(callback?: Done) {
    if (callback && this.closed) return process.nextTick(callback);
    if (callback) this.once('close', callback);
    if (!Reflect.get(this, 'autoClose')) this.once('finish', () => this.destroy());
    this.end();
  },
  destroySoon() {
    this.end();
  },
});

function writeFully(stream: Writer, bytes: Buffer, idleWrites: number, done: Done): void {
  const failure = (code: string, message: string): Error => Object.assign(new Error(message), { code });
  stream[LINK].transfer('write', bytes, (error, count) => {
    if (error && error.code !== 'EAGAIN') return done(error);
    if (stream.destroyed)
      return done(failure('ERR_STREAM_DESTROYED', 'Cannot call write after a stream was destroyed'));
    stream.bytesWritten += count;
    if (count === bytes.length) return done();
    if (count === 0 && idleWrites === IDLE_WRITES) return done(failure('ERR_SYSTEM_ERROR', 'write failed'));
    writeFully(stream, bytes.subarray(count), count === 0 ? idleWrites + 1 : 0, done);
  });
}
