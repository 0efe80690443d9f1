// `Bun.file` and `Bun.write`. A file may be made as a module loads and used in a test, so each use asks where it goes.
import { Buffer } from 'node:buffer';
import { types } from 'node:util';
import { isUrl } from '../../engine/node/arguments/file-url';
import type { Call } from '../../engine/node/forms';
import type { FsModule } from '../../engine/node/fs-module';
import { readFile } from '../../engine/node/operations/read-file';
import { defineMember, disguise } from '../mirror';
import { textOf } from '../pass-through';
import { isMemoryDescriptor } from '../real-disk';
import { destinationOf, nextTurn, promised, replace, withFsOf } from '../runtime-calls';
import type { Target } from '../target';
import { bytesOf, FileSink } from './file-sink';

type Place = string | number;
type Bounds = readonly [start?: number, end?: number];

/** What a file was made from. */
interface Source {
  readonly place: Place;
  readonly type: string;
  /** The bounds of each `slice` that led to it. */
  readonly slices: readonly Bounds[];
}

interface WriteOptions {
  readonly createPath?: boolean;
  readonly mode?: number;
}

export interface BunFiles {
  file: (place: unknown, options?: unknown) => Blob;
  write: (destination: unknown, data: unknown, options?: WriteOptions) => Promise<number>;
}

/** Bun's `lastModified` for a file that is not there. */
const NEVER = 2 ** 52 - 1;

const sources = new WeakMap<object, Source>();
/** The files that Bun made itself, for the same path on the real disk. */
const natives = new WeakSet<object>();
let real: BunFiles;
let filePrototype: object;

export function redirectBunFiles(bun: BunFiles): void {
  real = { file: bun.file, write: bun.write };
  filePrototype = createFilePrototype();
  bun.file = disguise(file, real.file);
  bun.write = disguise(write, real.write);
  redirectResponse();
}

function file(given: unknown, options?: unknown): Blob {
  const place = placeOf(given);
  if (place === undefined) return real.file(given, options);
  // Bun knows the type by the name alone.
  return fileOf({ place, type: real.file(typeof place === 'string' ? place : 0, options).type, slices: [] });
}

/** Nothing for what cannot be in memory: a real descriptor, an object in S3, or what Bun refuses. */
function placeOf(given: unknown): Place | undefined {
  if (isMemoryDescriptor(given)) return given as number;
  const path = textOf(types.isUint8Array(given) ? Buffer.from(given) : given);
  return !isUrl(given) && path?.startsWith('s3://') ? undefined : path;
}

/** Native code, such as that of `FormData`, sees none of our methods. So a file in memory holds its present bytes. */
function fileOf(source: Source): Blob {
  const { target, paths } = destinationOf('stat', source.place);
  const blob = target ? blobOf(source, peek(target, source.place)) : nativeFile(source, paths[0]);
  if (!target && paths[0] === source.place) natives.add(blob);
  sources.set(blob, source);
  return Object.setPrototypeOf(blob, filePrototype) as Blob;
}

function nativeFile({ type, slices }: Source, place: unknown): Blob {
  return slices.reduce((blob, bounds) => blob.slice(...bounds), real.file(place, { type }));
}

function blobOf({ type, slices }: Source, bytes: Uint8Array): Blob {
  const part = slices.reduce((whole, bounds) => whole.subarray(...bounds), bytes);
  return new Blob([part], { type });
}

/** Reads without a trace, and without meeting a fault. */
function peek({ fileSystem }: Target, place: Place): Uint8Array {
  const bytes = attempt(() => readFile(fileSystem.inspect(), place)());
  return types.isUint8Array(bytes) ? bytes : Buffer.alloc(0);
}

function read(fs: FsModule, source: Source): Blob {
  return blobOf(source, fs.readFileSync(source.place));
}

function statOf(fs: FsModule, { place }: Source): ReturnType<FsModule['fstatSync']> & object {
  return typeof place === 'number' ? fs.fstatSync(place) : fs.statSync(place);
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (typeof (error as NodeJS.ErrnoException).errno !== 'number') throw error;
    return undefined;
  }
}

function createFilePrototype(): object {
  const prototype = Object.create(Blob.prototype) as object;
  /** @param like The function of `node:fs` that does as much. */
  const route = (name: string, like: string, inMemory: (target: Target, source: Source, args: never[]) => unknown) =>
    function (this: Blob, ...args: never[]): unknown {
      const source = sources.get(this)!;
      const { target, paths } = destinationOf(like, source.place);
      if (target) return inMemory(target, source, args);
      const native = natives.has(this) && paths[0] === source.place ? this : nativeFile(source, paths[0]);
      const member: unknown = Reflect.get(Blob.prototype, name, native);
      return typeof member === 'function' ? (member as Call).apply(native, args) : member;
    };
  const define = (name: string, value: unknown): void => defineMember(prototype, name, value);
  const defineGetter = (name: string, get: () => unknown): void =>
    void Object.defineProperty(prototype, name, { get, configurable: true });
  const defineAsync = (name: string, like: string, work: (fs: FsModule, source: Source) => unknown): void =>
    define(
      name,
      route(name, like, (target, source) => nextTurn().then(() => withFsOf(target, (fs) => work(fs, source)))),
    );

  for (const name of ['text', 'json', 'bytes', 'arrayBuffer', 'formData']) {
    defineAsync(name, 'readFile', (fs, source) => (Reflect.get(Blob.prototype, name) as Call).call(read(fs, source)));
  }
  defineAsync('exists', 'stat', (fs, source) => attempt(() => !statOf(fs, source).isDirectory()) ?? false);
  defineAsync('stat', 'stat', statOf);
  for (const name of ['delete', 'unlink']) defineAsync(name, 'unlink', (fs, { place }) => fs.unlinkSync(`${place}`));
  define('stream', route('stream', 'readFile', streamOf));
  define(
    'image',
    route('image', 'readFile', (target, source, args) => {
      const blob = withFsOf(target, (fs) => read(fs, source));
      return (Reflect.get(blob, 'image') as Call).apply(blob, args);
    }),
  );
  define(
    'writer',
    route('writer', 'writeFile', (target, { place }, [options]) => {
      const { O_WRONLY, O_CREAT } = target.fileSystem.fs.constants;
      const isPath = typeof place === 'string';
      const descriptor = isPath ? withFsOf(target, (fs) => fs.openSync(place, O_WRONLY | O_CREAT, 0o664)) : place;
      const sink = new FileSink(target.fileSystem.fs, descriptor, isPath);
      sink.start(options);
      return sink;
    }),
  );
  define('write', function (this: Blob, data: unknown, options?: WriteOptions) {
    return write(this, data, options);
  });
  define('slice', function (this: Blob, ...args: unknown[]) {
    const { place, type, slices } = sources.get(this)!;
    const bounds = args.slice(0, 2).map((each) => (typeof each === 'number' ? each : undefined)) as unknown as Bounds;
    return fileOf({ place, type: args.find((each) => typeof each === 'string') ?? type, slices: [...slices, bounds] });
  });

  const stats = (target: Target, source: Source) => attempt(() => withFsOf(target, (fs) => statOf(fs, source)));
  defineGetter(
    'size',
    route('size', 'stat', (target, source) =>
      source.slices.reduce(sizeOfSlice, Number(stats(target, source)?.size ?? 0)),
    ),
  );
  defineGetter(
    'lastModified',
    route('lastModified', 'stat', (target, source) => Math.floor(Number(stats(target, source)?.mtimeMs ?? NEVER))),
  );
  defineGetter('name', function (this: Blob) {
    const { place } = sources.get(this)!;
    return typeof place === 'string' ? place : undefined;
  });
  return prototype;
}

function sizeOfSlice(size: number, [start = 0, end = size]: Bounds): number {
  const inside = (index: number): number => (index < 0 ? Math.max(size + index, 0) : Math.min(index, size));
  return Math.max(inside(end) - inside(start), 0);
}

function streamOf(target: Target, source: Source): ReadableStream<Uint8Array> {
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    await nextTurn();
    const bytes = await withFsOf(target, (fs) => read(fs, source)).bytes();
    if (bytes.length > 0) controller.enqueue(bytes);
    controller.close();
  };
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

/** What native code is to get in place of a file of ours: its present bytes, or Bun's own file. */
function currentContent(value: unknown): unknown {
  const source = sources.get(value as object);
  if (!source) return value;
  const { target, paths } = destinationOf('readFile', source.place);
  if (target) return withFsOf(target, (fs) => read(fs, source));
  return natives.has(value as object) && paths[0] === source.place ? value : nativeFile(source, paths[0]);
}

function write(destination: unknown, data: unknown, options?: WriteOptions): Promise<number> {
  const place = sources.get(destination as object)?.place ?? placeOf(destination);
  const { target, paths } = place === undefined ? { paths: [destination] } : destinationOf('writeFile', place);
  // Bun refuses a write without data before it opens the file.
  if (data === undefined || data === null) return real.write(paths?.[0] ?? '', data, options);
  if (!target) {
    const copy = (): Promise<number> => real.write(paths[0], currentContent(data), options);
    return sources.has(data) ? promised(copy) : copy();
  }
  const store = (bytes: Uint8Array): number =>
    withFsOf(target, (fs) => {
      writeWithParents(target, fs, place!, bytes, options);
      // Bun heeds the mode only when it copies a file.
      if (options?.mode !== undefined && sources.has(data)) fs.chmodSync(`${place}`, options.mode);
      return bytes.length;
    });
  // Bun has written text or bytes by the time that it returns, and programs have come to rely on that.
  const isAtHand = typeof data === 'string' || ArrayBuffer.isView(data) || types.isAnyArrayBuffer(data);
  return promised(async () => {
    const written = store(isAtHand ? bytesOf(data) : await collect(data));
    await nextTurn();
    return written;
  });
}

function collect(data: unknown): Promise<Uint8Array> {
  if (data instanceof Response || data instanceof Request) return data.bytes();
  if (data instanceof ReadableStream) return new Response(data).bytes();
  const content = currentContent(data) as Partial<Blob>;
  // A blob, an archive or an object in S3.
  if (typeof content.bytes === 'function') return content.bytes();
  return new Blob([content].flat().map(currentContent) as Blob[]).bytes();
}

function writeWithParents(target: Target, fs: FsModule, place: Place, bytes: Uint8Array, options?: WriteOptions): void {
  try {
    fs.writeFileSync(place, bytes, { mode: 0o664 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || options?.createPath === false) throw error;
    fs.mkdirSync(target.fileSystem.path.dirname(`${place}`), { recursive: true });
    fs.writeFileSync(place, bytes, { mode: 0o664 });
  }
}

/** `new Response(Bun.file(path))` is how Bun serves a file. */
function redirectResponse(): void {
  const Real = Response;
  const substitute: typeof Response = new Proxy(Real, {
    construct(_, args: unknown[], Derived): object {
      if (sources.has(args[0] as object)) args[0] = bodyOf(args[0]);
      return Reflect.construct(Real, args, Derived === substitute ? Real : Derived) as object;
    },
  });
  replace(globalThis, 'Response', substitute);
  replace(Real.prototype, 'constructor', substitute);
}

/** An error comes only when the body is read. */
function bodyOf(blob: unknown): unknown {
  try {
    return currentContent(blob);
  } catch (error) {
    return new ReadableStream({ pull: (controller) => controller.error(error) }, { highWaterMark: 0 });
  }
}
