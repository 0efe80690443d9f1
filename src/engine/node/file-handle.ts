import type * as Readline from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { EventEmitter, loadReadline } from '../../runtime/streams';
import type { Context } from './context';
import { invalidState } from './errors/coded-errors';
import { own } from './errors/stack';
import type { FileStreamClasses } from './file-streams';
import { promiseOf, type CallBody } from './forms';
import { fchmod, fchown, futimes } from './operations/attributes';
import { close, fdatasync, fsync, ftruncate, open } from './operations/descriptors';
import { read, readv } from './operations/read';
import { readOpenFile } from './operations/read-file';
import { fstat } from './operations/status';
import { write, writev } from './operations/write';
import { writeOpenFile } from './operations/write-file';
import { toWebStream } from './web-stream';

const CLOSED = -1;

export function openHandle(streamClasses: FileStreamClasses): CallBody<FileHandle> {
  return (context, path, flags, mode) => {
    const step = open(context, path, flags, mode);
    // `open` gives its descriptor directly, never a promise of it.
    return () => new FileHandle(context, step() as number, streamClasses);
  };
}

/** What `fs.promises.open` gives. */
export class FileHandle extends EventEmitter {
  readonly #context: Context;
  readonly #streamClasses: FileStreamClasses;
  #fd: number;
  #hasWebStream = false;
  readonly #work = new Work();
  #closing: Promise<void> | undefined;

  constructor(context: Context, fd: number, streamClasses: FileStreamClasses) {
    super();
    this.#streamClasses = streamClasses;
    this.#context = context;
    this.#fd = fd;
  }

  /** Keeps a handle's file open until the returned function is called, even if the handle is closed meanwhile. */
  static retain(handle: FileHandle): () => void {
    return handle.#work.begin();
  }

  get fd(): number {
    return this.#fd;
  }

  getAsyncId(): number {
    return this.#fd;
  }

  appendFile(data: unknown, options?: unknown): Promise<unknown> {
    return this.writeFile(data, options);
  }

  chmod(mode: unknown): Promise<unknown> {
    return this.#call('fchmod', fchmod, mode);
  }

  chown(uid: unknown, gid: unknown): Promise<unknown> {
    return this.#call('fchown', fchown, uid, gid);
  }

  datasync(): Promise<unknown> {
    return this.#call('fdatasync', fdatasync);
  }

  sync(): Promise<unknown> {
    return this.#call('fsync', fsync);
  }

  async read(buffer?: unknown, offset?: unknown, length?: unknown, position?: unknown): Promise<object> {
    return { __proto__: null, ...((await this.#call('read', read, buffer, offset, length, position)) as object) };
  }

  async readv(buffers: unknown, position?: unknown): Promise<object> {
    return { __proto__: null, bytesRead: await this.#call('readv', readv, buffers, position), buffers };
  }

  readFile(options?: unknown): Promise<unknown> {
    return this.#call('readFile', readOpenFile, options);
  }

  stat(options?: unknown): Promise<unknown> {
    return this.#call('fstat', fstat, options);
  }

  truncate(length?: unknown): Promise<unknown> {
    return this.#call('ftruncate', ftruncate, length);
  }

  utimes(atime: unknown, mtime: unknown): Promise<unknown> {
    return this.#call('futimes', futimes, atime, mtime);
  }

  async write(buffer: unknown, offset?: unknown, length?: unknown, position?: unknown): Promise<object> {
    return {
      __proto__: null,
      bytesWritten: await this.#call('write', write, buffer, offset, length, position),
      buffer,
    };
  }

  async writev(buffers: unknown, position?: unknown): Promise<object> {
    return { __proto__: null, bytesWritten: await this.#call('writev', writev, buffers, position), buffers };
  }

  writeFile(data: unknown, options?: unknown): Promise<unknown> {
    return this.#call('writeFile', writeOpenFile, data, options);
  }

  createReadStream(options?: object): Readable {
    return new (this.#streamClasses.get('ReadStream'))(undefined, { ...options, fd: this }) as Readable;
  }

  createWriteStream(options?: object): Writable {
    return new (this.#streamClasses.get('WriteStream'))(undefined, { ...options, fd: this }) as Writable;
  }

  readLines(options?: object): Readline.Interface {
    const { createInterface } = loadReadline();
    return createInterface({ input: this.createReadStream(options), crlfDelay: Infinity });
  }

  readableWebStream(options: unknown = {}): ReadableStream {
    if (this.#fd === CLOSED) throw invalidState('The FileHandle is closed');
    if (this.#closing) throw invalidState('The FileHandle is closing');
    if (this.#hasWebStream) throw invalidState('The FileHandle is locked');
    this.#hasWebStream = true;
    return toWebStream(this, options, () => FileHandle.retain(this));
  }

  /** Bound, as Node's is. It waits for the calls that are under way. */
  close = (): Promise<void> => {
    if (this.#fd === CLOSED) return Promise.resolve();
    if (this.#closing === undefined) {
      this.#closing = new Promise((resolve) => this.#work.whenIdle(() => resolve(this.#closeFile())));
      this.emit('close');
    }
    return this.#closing;
  };

  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }

  async #call<T>(syscall: string, operation: CallBody<T>, ...args: unknown[]): Promise<T> {
    if (this.#fd === CLOSED) throw own(Object.assign(new Error('file closed'), { code: 'EBADF', syscall }));
    const end = this.#work.begin();
    try {
      return await promiseOf(operation(this.#context, this.#fd, ...args));
    } finally {
      end();
    }
  }

  async #closeFile(): Promise<void> {
    const step = close(this.#context, this.#fd);
    this.#fd = CLOSED;
    await promiseOf(step);
  }
}

/** The calls and streams that are under way on one handle. */
class Work {
  readonly #underWay = new Set<() => void>();
  #whenIdle: (() => void) | undefined = undefined;

  /** Returns the function that ends this piece of work. */
  begin(): () => void {
    const end = (): void => {
      this.#underWay.delete(end);
      if (this.#underWay.size > 0) return;
      const action = this.#whenIdle;
      this.#whenIdle = undefined;
      action?.();
    };
    this.#underWay.add(end);
    return end;
  }

  /** Calls `action` now, or as soon as nothing is under way. Only one action can wait. */
  whenIdle(action: () => void): void {
    if (this.#underWay.size === 0) action();
    else this.#whenIdle = action;
  }
}
