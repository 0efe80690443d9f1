// `fs.ReadStream` and `fs.WriteStream`. Node's own classes do the work, and are given our functions as their `fs` option.
import type { Readable, Writable } from 'node:stream';
import { loadFileStream, type FileStreamBase, type FileStreamName } from '../../runtime/streams';
import type { Callback } from './arguments/checks';
import { fileUrlToPath, isUrl } from './arguments/file-url';
import type { ProcessState } from './context';
import { codedError } from './errors/coded-errors';
import { startStackAt } from './errors/stack';
import { FileHandle } from './file-handle';
import type { Call } from './forms';

export type FileStream = Readable | Writable;
export type FileStreamClass = { new (path: unknown, options: unknown): FileStream; prototype: object };

/** The file system that a stream works on. */
export interface StreamHome {
  readonly state: ProcessState;
  /** Has the callback functions that the stream calls. They are looked up at each call, so spies see them. */
  readonly fs: object;
  /** Whether someone else has closed all descriptors, as the end of a test does. */
  readonly isClosed?: () => boolean;
}

type StreamCalls = Record<string, Call>;

/** The stream classes of one file system, each made on first use. */
export class FileStreamClasses {
  readonly #home: StreamHome;
  readonly #made: Partial<Record<FileStreamName, FileStreamClass>> = {};

  constructor(home: StreamHome) {
    this.#home = home;
  }

  get(name: FileStreamName): FileStreamClass {
    return (this.#made[name] ??= this.#define(loadFileStream(name)));
  }

  #define(Base: FileStreamBase): FileStreamClass {
    // A prototype of its own, so that patching it leaves the real disk's streams alone.
    const prototype = Object.create(Base.prototype, Object.getOwnPropertyDescriptors(Base.prototype)) as object;
    const Stream = defineStreamClass(Base, prototype, (...args) => openStream(Base, this.#home, ...args));
    return (prototype.constructor = Stream);
  }
}

/** A function and not a `class`, because programs call it without `new` and subclass it with `apply`. */
export function defineStreamClass(
  Base: FileStreamBase,
  prototype: object,
  initialize: (stream: FileStream, path: unknown, options: unknown) => void,
): FileStreamClass {
  function Stream(this: unknown, path: unknown, options: unknown): FileStream {
    const stream = (this instanceof Stream ? this : Object.create(prototype)) as FileStream;
    try {
      initialize(stream, path, options);
    } catch (error) {
      throw startStackAt(error, Stream);
    }
    return stream;
  }
  Stream.prototype = prototype;
  Object.defineProperty(Stream, 'name', { value: Base.name });
  return Object.setPrototypeOf(Stream, Object.getPrototypeOf(Base) as object) as FileStreamClass;
}

/** `createReadStream` or `createWriteStream`. It uses the class that `fs` has at the time, and works with `new` too. */
export function streamMaker(fs: object, name: FileStreamName): Call {
  return function (path, options) {
    return new (Reflect.get(fs, name) as FileStreamClass)(path, options);
  };
}

/** Sets up a new stream so that all its I/O goes to `home`. */
export function openStream(
  Base: FileStreamBase,
  home: StreamHome,
  stream: FileStream,
  path: unknown,
  given: unknown,
): void {
  const options: Record<string, unknown> = typeof given === 'string' ? { encoding: given } : {};
  // Inherited options count, as they do in Node.
  if (typeof given === 'object') for (const name in given) options[name] = Reflect.get(given, name);
  const { fd } = options;
  const hasDescriptor = fd !== undefined && fd !== null;

  if (fd instanceof FileHandle) {
    if (options.fs) {
      throw codedError(Error, 'ERR_METHOD_NOT_IMPLEMENTED', 'The FileHandle with fs method is not implemented');
    }
    options.fd = fd.fd;
    options.fs = callsOnHandle(fd, home, () => letGoOfHandle());
  } else {
    options.fs ||= callsOnModule(home, () => !hasDescriptor && !options.flush && stream.errored !== null);
  }

  const file = !hasDescriptor && isUrl(path) ? fileUrlToPath(path, home.state.provider.platform) : path;
  const isRefusedByNode = !['undefined', 'string', 'object', 'function'].includes(typeof given);
  try {
    Base.call(stream, file, isRefusedByNode ? given : options);
  } catch (error) {
    throw inThisRealm(error);
  }
  // Bun has resolved it from the real working directory.
  if (!hasDescriptor && typeof file === 'string') Reflect.set(stream, 'path', file);

  if (!(fd instanceof FileHandle)) return;
  const letGoOfHandle = FileHandle.retain(fd);
  fd.once('close', () => (stream as FileStream & { close(): void }).close());
}

/** @param isIncomplete Whether the stream has failed part way, so that a remote store must not keep what it wrote. */
function callsOnModule({ fs, state, isClosed }: StreamHome, isIncomplete: () => boolean): StreamCalls {
  const close: Call = (fd, done) => {
    if (isClosed?.()) return (done as Callback)();
    if (isIncomplete()) state.descriptors.interrupt(fd as number);
    return (fs as StreamCalls).close!(fd, done);
  };
  return Object.create(fs, { close: { value: close } }) as StreamCalls;
}

/** A stream on a `FileHandle` calls the handle's methods, and closes the handle. */
function callsOnHandle(handle: FileHandle, { isClosed }: StreamHome, letGo: () => void): StreamCalls {
  const transfer =
    (method: 'read' | 'write' | 'writev', count: 'bytesRead' | 'bytesWritten'): Call =>
    (_fd, data, ...rest) => {
      const done = rest.pop() as Callback;
      (handle[method] as (...args: unknown[]) => Promise<Record<string, number>>)(data, ...rest).then(
        (result) => done(null, result[count], data),
        (error) => done(error, 0, data),
      );
    };
  const report = (work: Promise<unknown>, done: Callback): void => void work.then(() => done(), done);
  return {
    read: transfer('read', 'bytesRead'),
    write: transfer('write', 'bytesWritten'),
    writev: transfer('writev', 'bytesWritten'),
    fsync: (_fd, done) => report(handle.sync(), done as Callback),
    close(_fd, done) {
      if (isClosed?.()) return (done as Callback)();
      letGo();
      report(handle.close(), done as Callback);
    },
  };
}

/** In Jest's sandbox, an error that Node throws is not `instanceof Error`. Ours must be. */
function inThisRealm(error: unknown): unknown {
  const { name, code, message } = Object(error) as NodeJS.ErrnoException;
  if (error instanceof Error || !code?.startsWith('ERR_')) return error;
  return codedError([TypeError, RangeError].find((Kind) => Kind.name === name) ?? Error, code, message);
}
