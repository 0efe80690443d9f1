import type { Readable, Writable } from 'node:stream';
import { quote } from '../engine/errors/illegal-argument';
import { fileUrlToPath, isUrl } from '../engine/node/arguments/file-url';
import { FileHandle } from '../engine/node/file-handle';
import type { Call } from '../engine/node/forms';
import type { FsModule } from '../engine/node/fs-module';
import { realSystem } from '../backends/host/real-system';
import type { Route } from './fs-facade';
import { defineExport, disguise } from './mirror';
import { isRealDescriptor, toRealArguments } from './real-disk';
import type { Target } from './target';
import { projectPathOf } from './url-facade';

type Stream = Readable | Writable;
type StreamClass = { new (path: unknown, options: unknown): Stream; name: string; length: number; prototype: object };
type StreamOptions = Record<string, unknown>;

const STREAM_CALLS = ['open', 'read', 'write', 'writev', 'fsync', 'close'] as const;

/**
 * Gives the facade Node's own stream classes, which do their I/O through it. graceful-fs derives from these once, at
 * load, so one class must serve the real disk and every test.
 */
export function addStreams(fs: FsModule, route: Route): void {
  for (const name of ['ReadStream', 'WriteStream'] as const) {
    const Stream = streamClass(name, fs, route);
    defineExport(fs, name, Stream);
    defineExport(fs, `File${name}`, Stream);
    // As in Node, a class that a program assigns to the module is the one that is used.
    const create = (path: unknown, options: unknown): Stream => new (fs[name] as unknown as StreamClass)(path, options);
    defineExport(fs, `create${name}`, disguise(create, fs[`create${name}`]));
  }
  if ('Utf8Stream' in fs) defineExport(fs, 'Utf8Stream', utf8StreamClass(fs));
}

/** A function and not a `class`, because programs call it without `new` and subclass it with `apply`. */
function streamClass(name: 'ReadStream' | 'WriteStream', fs: FsModule, route: Route): object {
  const Real = realSystem().fs[name] as unknown as StreamClass;

  function Facade(this: unknown, path: unknown, given: unknown): Stream {
    const stream = (this instanceof Real ? this : Object.create(Real.prototype)) as Stream;
    const initialize = (...args: unknown[]): void => void Reflect.apply(Real, stream, args);
    const options = toOptions(given);
    const target = options && !isRealDescriptor(options.fd) ? route() : undefined;
    if (!options || !target) {
      initialize(...toRealArguments(name, [path, given]));
      return stream;
    }
    const file = isUrl(path) ? (projectPathOf(path) ?? fileUrlToPath(path, target.fileSystem.provider.platform)) : path;
    const inMemory = (): void => initialize(file, { ...options, ...channelFor(options, fs, target) });
    target.opening(() => `fs.create${name}(${quote(file)})`, inMemory);
    target.streams.add(stream);
    stream.once('close', () => target.streams.delete(stream));
    return stream;
  }

  Facade.prototype = Real.prototype;
  return disguise(Object.setPrototypeOf(Facade, Object.getPrototypeOf(Real) as object) as object, Real);
}

/** `undefined` for what Node refuses as options. Inherited options count, as they do there. */
function toOptions(given: unknown): StreamOptions | undefined {
  if (typeof given === 'string') return { encoding: given };
  if (given !== undefined && typeof given !== 'object' && typeof given !== 'function') return undefined;
  const options: StreamOptions = {};
  for (const name in given) options[name] = Reflect.get(given, name);
  return options;
}

/** The `fs` and `fd` options that keep a stream with the target that made it, whoever writes to it later. */
function channelFor({ fd, fs: own }: StreamOptions, fs: FsModule, target: Target): StreamOptions {
  if (own) return {};
  // A hook's stream must not follow the running test, in whose file system its descriptor means something else.
  const calls = (target.yields ? target.fileSystem.fs : fs) as unknown as Record<string, Call>;
  const bound: Record<string, Call> = {};
  for (const name of STREAM_CALLS) bound[name] = (...args) => target.within(() => calls[name]!(...args));
  // The end of the test closes the descriptors itself.
  bound.close = (descriptor, done) =>
    target.isClosed ? (done as Call)() : target.within(() => calls.close!(descriptor, done));
  if (!(fd instanceof FileHandle)) return { fs: bound };
  bound.close = (_descriptor, done) => fd.close().then(done as Call, done as Call);
  return { fs: bound, fd: fd.fd };
}

/** Node's class takes the module to write with as an option. */
function utf8StreamClass(fs: FsModule): object {
  const Real = Reflect.get(realSystem().fs, 'Utf8Stream') as new (options: object) => object;
  return class Utf8Stream extends Real {
    constructor(options: { fs?: object } = {}) {
      super({ ...options, fs: { ...fs, ...options.fs } });
    }
  };
}
