import type * as NodeFs from 'node:fs';
import { promisify } from 'node:util';
import type { Platform } from '../platform/platform';
import { checkFunction } from './arguments/checks';
import { DESCRIPTOR_CALLS, PATH_CALLS } from './calls';
import type { ProcessState } from './context';
import { Dir } from './dir';
import { Dirent } from './dirent';
import { setImmediate } from '../provider/event-loop';
import { callbackForm, syncForm, type Call } from './forms';
import { glob } from './glob/glob';
import { addLazyExports } from './lazy-exports';
import { mkdtempDisposable } from './operations/mkdtemp';
import { openAsBlob, promisedBlob } from './operations/open-as-blob';
import { nativeRealpath } from './operations/realpath';
import { exists } from './operations/status';
import { createPromisesModule } from './promises-module';
import { NODE_MAJOR } from './running-node';
import { Stats } from './stats';
import { StreamClasses, type StreamClass } from './streams/stream-classes';
import { defineUtf8Stream } from './utf8-stream/utf8-stream';
import { createWatchCalls } from './watch/watch-calls';

export type FsModule = typeof NodeFs;

type Exports = Record<string, unknown>;

const CALLS = [...PATH_CALLS, ...DESCRIPTOR_CALLS];
const ACCESS_MODES = NODE_MAJOR < 26 ? ['F_OK', 'R_OK', 'W_OK', 'X_OK'] : [];

/** The names that `util.promisify` gives to the two results of a callback. */
const RESULT_NAMES = [
  ['read', 'bytesRead', 'buffer'],
  ['readv', 'bytesRead', 'buffers'],
  ['write', 'bytesWritten', 'buffer'],
  ['writev', 'bytesWritten', 'buffer'],
] as const;

/** `node:fs` for one file system: a plain object of functions that need no `this`. */
export function createFsModule(state: ProcessState): FsModule {
  const { sync, callback } = state;
  const constants = constantsOf(sync.platform);
  const fs: Exports = {};
  for (const call of CALLS) {
    fs[call.name] = callbackForm(callback, call.operation, call);
    fs[call.syncName] = syncForm(sync, call.operation);
  }
  if (constants.O_SYMLINK === undefined) fs.lchmod = fs.lchmodSync = undefined;
  (fs.realpath as Exports).native = callbackForm(callback, nativeRealpath, {
    at: 2,
    optional: 1,
    blamesLastGiven: true,
  });
  (fs.realpathSync as Exports).native = syncForm(sync, nativeRealpath);
  fs.glob = callbackForm(callback, glob, { at: 2, optional: 1 });
  fs.globSync = syncForm(sync, glob);
  fs.openAsBlob = syncForm(sync, promisedBlob);
  fs.openAsBlobSync = syncForm(sync, openAsBlob);
  fs.mkdtempDisposableSync = syncForm(sync, mkdtempDisposable);
  fs.close = withOptionalCallback(fs.close as Call);
  for (const [name, count, buffer] of RESULT_NAMES) nameResults(fs[name] as Call, count, buffer);
  addExists(fs, state);
  fs.createReadStream = streamMaker(fs, 'ReadStream');
  fs.createWriteStream = streamMaker(fs, 'WriteStream');
  const watchCalls = createWatchCalls(sync);
  fs.watch = watchCalls.watch;
  fs.watchFile = watchCalls.watchFile;
  fs.unwatchFile = watchCalls.unwatchFile;

  fs.Dir = Dir;
  fs.Dirent = Dirent;
  fs.Stats = Stats;
  fs.constants = constants;
  for (const name of ACCESS_MODES) fs[name] = constants[name];

  const streams = new StreamClasses(callback, fs);
  addLazyExports(fs, (name) => {
    if (name === 'promises') return createPromisesModule(state, constants, streams, watchCalls.iterate);
    if (name === 'Utf8Stream') return defineUtf8Stream(callback, fs);
    return name.endsWith('ReadStream') ? streams.ReadStream : streams.WriteStream;
  });
  // The functions take `unknown` and check it as Node does, so Node's own types describe them.
  return fs as unknown as FsModule;
}

const MODULE_FORMATS = { EXTENSIONLESS_FORMAT_JAVASCRIPT: 0, EXTENSIONLESS_FORMAT_WASM: 1 };

/** Like `UV_FS_O_FILEMAP`, these are 0 except on Windows. */
function accessHintsOf({ UV_FS_O_FILEMAP }: Platform['constants']): Platform['constants'] {
  const hints = {
    UV_FS_O_RANDOM: 0x10,
    UV_FS_O_SEQUENTIAL: 0x20,
    UV_FS_O_TEMPORARY: 0x40,
    UV_FS_O_SHORT_LIVED: 0x1000,
  };
  return UV_FS_O_FILEMAP ? hints : Object.fromEntries(Object.keys(hints).map((name) => [name, 0]));
}

const constantsByPlatform = new WeakMap<object, Platform['constants']>();

/** Frozen and without a prototype, as Node's is, with the few that depend on Node's version. */
function constantsOf({ constants }: Platform): Platform['constants'] {
  let known = constantsByPlatform.get(constants);
  if (known === undefined) {
    const extra = NODE_MAJOR < 22 ? MODULE_FORMATS : NODE_MAJOR >= 26 ? accessHintsOf(constants) : {};
    known = Object.freeze(Object.assign(Object.create(null) as Platform['constants'], constants, extra));
    constantsByPlatform.set(constants, known);
  }
  return known;
}

function addExists(fs: Exports, { sync, callback }: ProcessState): void {
  const later = (path: unknown, given: unknown): void => {
    const answer = checkFunction(given, 'cb');
    setImmediate(() => answer(exists(callback, path)));
  };
  const promised = (path: unknown): Promise<unknown> => new Promise((resolve) => later(path, resolve));
  const existsSync = (path: unknown): boolean => exists(sync, path);
  fs.exists = Object.assign(later, { [promisify.custom]: promised });
  fs.existsSync = existsSync;
}

/** A class that a program assigns to the module is the one that it uses. */
function streamMaker(fs: Exports, name: 'ReadStream' | 'WriteStream'): Call {
  return (path, options) => new (fs[name] as StreamClass<object>)(path, options);
}

function withOptionalCallback(close: Call): Call {
  return (descriptor, callback = throwIfFailed) => close(descriptor, callback);
}

function throwIfFailed(error: Error | null): void {
  if (error) throw error;
}

function nameResults(call: Call & { [promisify.custom]?: Call }, count: string, buffer: string): void {
  const promised: Call = (...args) =>
    new Promise((resolve, reject) => {
      const settle = (error: Error | null, first: unknown, second: unknown): void =>
        error ? reject(error) : resolve({ [count]: first, [buffer]: second });
      call(...args, settle);
    });
  call[promisify.custom] = promised;
}
