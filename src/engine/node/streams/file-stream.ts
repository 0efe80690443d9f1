import type { Readable, Writable } from 'node:stream';
import { checkDescriptor, checkFunction, checkInteger, type Callback, type Options } from '../arguments/checks';
import { checkOptions } from '../arguments/encoding';
import { checkPath, givenPath } from '../arguments/path-argument';
import type { Context } from '../context';
import type { Descriptors } from '../descriptors';
import { codedError, invalidType } from '../errors/coded-errors';
import { FileHandle } from '../file-handle';
import { NODE_MAJOR, warnOnce } from '../../../runtime/node-version';

export type Done = (error?: Error | null) => void;
export type Transferred<T> = (error: NodeJS.ErrnoException | null, count: number, data: T) => void;

/** What a stream does its I/O with: the `fs` module, `options.fs`, or a `FileHandle` in the same shape. */
export interface StreamCalls {
  open(path: unknown, flags: unknown, mode: unknown, done: (error: Error | null, fd: number) => void): void;
  read(fd: unknown, into: Buffer, offset: number, length: number, at: unknown, done: Transferred<Buffer>): void;
  write(fd: unknown, from: Buffer, offset: number, length: number, at: unknown, done: Transferred<Buffer>): void;
  writev(fd: unknown, from: Buffer[], at: unknown, done: Transferred<Buffer[]>): void;
  fsync(fd: unknown, done: Done): void;
  close(fd: unknown, done: Done): void;
}

export const CHANNEL = Symbol('channel');

/** What read and write streams have in common. */
export interface FileStream {
  fd: number | null;
  path?: unknown;
  flags?: unknown;
  mode?: unknown;
  flush?: boolean;
  start: number | undefined;
  pos: number | undefined;
  autoClose: boolean;
  open?: () => void;
  close(callback?: Done): void;
  [CHANNEL]: Channel;
}

type AnyFileStream = FileStream & (Readable | Writable);

/** A stream's way to its file. It has one read or write under way at most, and closes the file only after that. */
export class Channel {
  #isBusy = false;
  #whenIdle: Done | undefined;

  /** @param descriptors Given if the stream opens the file itself, and so knows all that is written to it. */
  constructor(
    readonly calls: StreamCalls,
    readonly descriptors?: Descriptors,
  ) {}

  begin(): void {
    this.#isBusy = true;
  }

  end(error: Error | null | undefined): void {
    const waiting = this.#whenIdle;
    this.#isBusy = false;
    this.#whenIdle = undefined;
    waiting?.(error);
  }

  whenIdle(action: Done): void {
    if (this.#isBusy) this.#whenIdle = action;
    else action();
  }

  /** The stream's constructor refuses an `options.fs` that lacks a function it will need. */
  require(name: keyof StreamCalls): void {
    checkFunction(Reflect.get(this.calls, name), `options.fs.${name}`);
  }
}

/** Gives a new stream its file, by path or by descriptor. Returns the options for its base class. */
export function attach(
  stream: AnyFileStream,
  { platform, state }: Context,
  fs: StreamCalls,
  path: unknown,
  given: unknown,
  defaultFlags: string,
): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  const checked = checkOptions(given);
  // Inherited options count too.
  for (const name in checked) options[name] = checked[name];
  const { fd = null, flags = defaultFlags, mode = 0o666, autoClose = true } = options;
  options.autoDestroy = autoClose;
  if (NODE_MAJOR >= 26) refuseWindowsHandle(options);

  if (fd instanceof FileHandle) {
    if (options.fs) throw codedError(Error, 'ERR_METHOD_NOT_IMPLEMENTED', NO_HANDLE_WITH_FS);
    stream.fd = checkDescriptor(fd.fd);
    stream[CHANNEL] = new Channel(callsOn(fd));
    fd.on('close', stream.close.bind(stream));
    return options;
  }
  if (fd !== null && typeof fd !== 'number') {
    throw invalidType('options.fd', 'of type number or an instance of FileHandle', fd);
  }
  stream.fd = fd === null ? null : checkDescriptor(fd);
  // `require` checks each function that is used.
  stream[CHANNEL] = new Channel(
    (options.fs as StreamCalls | undefined) || fs,
    fd === null ? state.descriptors : undefined,
  );
  if (fd !== null) return options;
  stream[CHANNEL].require('open');
  checkPath(path, platform);
  Object.assign(stream, { path: givenPath(path, platform), flags, mode });
  return options;
}

export function checkOffset(value: unknown, name: string): number | undefined {
  return value === undefined ? undefined : checkInteger(value, name, 0);
}

/** The members that the prototypes of both kinds of stream have. */
export function sharedMembers(name: string, stateName: '_readableState' | '_writableState'): PropertyDescriptorMap {
  const stateOf = (stream: Partial<FileStream>): { autoDestroy: unknown } => {
    if (stream[CHANNEL] || NODE_MAJOR < 22) return Reflect.get(stream, stateName) as { autoDestroy: unknown };
    throw codedError(TypeError, 'ERR_INVALID_THIS', `Value of "this" must be of type ${name}`);
  };
  const open = (): void => warnOnce(`${name}.prototype.open() is deprecated`, 'DEP0135');

  function _construct(this: AnyFileStream, done: Done): void {
    if (typeof this.fd === 'number') done();
    else if (this.open && this.open !== open) openBySubclass(this, done);
    else openByPath(this, done);
  }

  return {
    ...Object.getOwnPropertyDescriptors({ ...(NODE_MAJOR < 26 && { open }), _construct, _destroy }),
    autoClose: {
      get(this: FileStream) {
        return stateOf(this).autoDestroy;
      },
      set(this: FileStream, value: unknown) {
        stateOf(this).autoDestroy = value;
      },
    },
    pending: {
      configurable: true,
      get(this: FileStream) {
        return this.fd === null;
      },
    },
  };
}

const NO_HANDLE_WITH_FS = 'The FileHandle with fs method is not implemented';

function refuseWindowsHandle({ fd = null, windowsHandle = null }: Options): void {
  if (windowsHandle === null) return;
  if (fd !== null) {
    const message = 'Option "windowsHandle" cannot be used in combination with option "fd"';
    throw codedError(TypeError, 'ERR_INCOMPATIBLE_OPTION_PAIR', message);
  }
  const message =
    'The feature windowsHandle is unavailable on the current platform, which is being used to run Node.js';
  throw codedError(TypeError, 'ERR_FEATURE_UNAVAILABLE_ON_PLATFORM', message);
}

function openByPath(stream: AnyFileStream, done: Done): void {
  stream[CHANNEL].calls.open(stream.path, stream.flags, stream.mode, (error, fd) => {
    if (error) return done(error);
    stream.fd = fd;
    done();
    stream.emit('open', fd);
    stream.emit('ready');
  });
}

/** An `open` method, such as graceful-fs has, tells how it went by emitting `open` or `error`. */
function openBySubclass(stream: AnyFileStream, done: Done): void {
  const emitter: { emit: (this: unknown, ...args: [string, ...unknown[]]) => boolean } = stream;
  const { emit } = emitter;
  emitter.emit = (event, ...args) => {
    if (event === 'open' || event === 'error') {
      emitter.emit = emit;
      done(event === 'error' ? (args[0] as Error) : undefined);
    }
    return event !== 'error' && emit.call(stream, event, ...args);
  };
  stream.open?.();
}

function _destroy(this: AnyFileStream, cause: Error | null, done: Done): void {
  const channel = this[CHANNEL];
  const close = (error: Error | null | undefined): void => {
    channel.calls.close(this.fd, (closeError) => done(closeError || error));
    this.fd = null;
  };
  channel.whenIdle((transferError) => {
    const error = cause || transferError;
    if (!this.fd) return done(error);
    if (error) channel.descriptors?.interrupt(this.fd);
    if (this.flush) channel.calls.fsync(this.fd, (flushError) => close(error || flushError));
    else close(error);
  });
}

/** Holds the handle open until `close`, which closes it. */
function callsOn(handle: FileHandle): StreamCalls {
  const release = FileHandle.retain(handle);
  const report = <T>(call: Promise<object>, count: string, data: T, done: Transferred<T>): void =>
    void call.then(
      (result) => done(null, Reflect.get(result, count) as number, data),
      (error: Error) => done(error, 0, data),
    );
  const finish = (call: Promise<unknown>, done: Done): void => void call.then(() => done(), done as Callback);
  return {
    open() {
      throw codedError(Error, 'ERR_METHOD_NOT_IMPLEMENTED', 'The open() method is not implemented');
    },
    read: (_fd, into, offset, length, at, done) =>
      report(handle.read(into, offset, length, at), 'bytesRead', into, done),
    write: (_fd, from, offset, length, at, done) =>
      report(handle.write(from, offset, length, at), 'bytesWritten', from, done),
    writev: (_fd, from, at, done) => report(handle.writev(from, at), 'bytesWritten', from, done),
    fsync: (_fd, done) => finish(handle.sync(), done),
    close(_fd, done) {
      release();
      finish(handle.close(), done);
    },
  };
}
