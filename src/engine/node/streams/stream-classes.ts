import { Readable, Writable } from '../../../runtime/streams';
import type { Context } from '../context';
import { startStackAt } from '../errors/stack';
import type { StreamCalls } from './file-stream';
import { initializeReadStream, READ_STREAM_MEMBERS, type ReadStream } from './read-stream';
import { initializeWriteStream, WRITE_STREAM_MEMBERS, type WriteStream } from './write-stream';

export type StreamClass<T> = new (path?: unknown, options?: unknown) => T;

type Initialize<T> = (stream: T, context: Context, fs: StreamCalls, path: unknown, options: unknown) => void;

/** The stream classes of one file system, each made on first use. Their streams call the functions on its `fs`. */
export class StreamClasses {
  #readStream: StreamClass<ReadStream> | undefined;
  #writeStream: StreamClass<WriteStream> | undefined;
  readonly #context: Context;
  readonly #fs: object;

  constructor(context: Context, fs: object) {
    this.#context = context;
    this.#fs = fs;
  }

  get ReadStream(): StreamClass<ReadStream> {
    return (this.#readStream ??= this.#define('ReadStream', Readable, READ_STREAM_MEMBERS, initializeReadStream));
  }

  get WriteStream(): StreamClass<WriteStream> {
    return (this.#writeStream ??= this.#define('WriteStream', Writable, WRITE_STREAM_MEMBERS, initializeWriteStream));
  }

  /** A function and not a `class`, because programs call it without `new` and subclass it with `apply`. */
  #define<T>(
    name: string,
    Base: new () => object,
    members: PropertyDescriptorMap,
    initialize: Initialize<T>,
  ): StreamClass<T> {
    const context = this.#context;
    const fs = this.#fs;
    function Stream(this: unknown, path: unknown, options: unknown): T {
      const stream = (this instanceof Stream ? this : Object.create(Stream.prototype)) as T;
      try {
        initialize(stream, context, fs as StreamCalls, path, options);
      } catch (error) {
        throw startStackAt(error, Stream);
      }
      return stream;
    }
    Object.defineProperty(Stream, 'name', { value: name });
    Stream.prototype = Object.create(Base.prototype as object, {
      constructor: { value: Stream, writable: true, configurable: true },
      ...members,
    }) as object;
    return Object.setPrototypeOf(Stream, Base) as StreamClass<T>;
  }
}
