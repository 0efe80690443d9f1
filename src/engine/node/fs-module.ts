import type * as NodeFs from 'node:fs';
import { NODE } from '../../runtime/node-version';
import type { Platform } from '../platform/platform';
import { FS_CALLS, PROMISE_CALLS } from './call-makers';
import type { ProcessState } from './context';
import { Dir } from './dir';
import { Dirent } from './dirent';
import { openHandle } from './file-handle';
import { FileStreamClasses, streamMaker } from './file-streams';
import { promiseForm, type Call } from './forms';
import { showInnerCalls } from './inner-calls';
import { addLazyExports } from './lazy-exports';
import { toUnixTimestamp } from './operations/attributes';
import { Stats } from './stats';
import { defineUtf8Stream } from './utf8-stream/utf8-stream';
import { createWatchCalls } from './watch/watch-calls';

export type FsModule = typeof NodeFs;

type Exports = Record<string, unknown>;

const ACCESS_MODES = NODE.fsExportsAccessModes ? ['F_OK', 'R_OK', 'W_OK', 'X_OK'] : [];

/** `node:fs` for one file system: a plain object of functions that need no `this`. */
export function createFsModule(state: ProcessState): FsModule {
  const { sync, callback } = state;
  const constants = constantsOf(sync.platform);
  const fs: Exports = {};
  FS_CALLS.forEach((make, name) => (fs[name] = make(state)));
  showInnerCalls(fs);
  fs.createReadStream = streamMaker(fs, 'ReadStream');
  fs.createWriteStream = streamMaker(fs, 'WriteStream');
  const watchCalls = createWatchCalls(sync);
  fs.watch = watchCalls.watch;
  fs.watchFile = watchCalls.watchFile;
  fs.unwatchFile = watchCalls.unwatchFile;

  fs._toUnixTimestamp = toUnixTimestamp;
  fs.Dir = Dir;
  fs.Dirent = Dirent;
  fs.Stats = Stats;
  fs.constants = constants;
  for (const name of ACCESS_MODES) fs[name] = constants[name];

  const streamClasses = new FileStreamClasses({ state, fs });
  addLazyExports(fs, (name) => {
    if (name === 'promises') return createPromisesModule(state, constants, streamClasses, watchCalls.iterate);
    if (name === 'Utf8Stream') return defineUtf8Stream(callback, fs);
    return streamClasses.get(name.endsWith('ReadStream') ? 'ReadStream' : 'WriteStream');
  });
  // The functions take `unknown` and check it as Node does, so Node's own types describe them.
  return fs as unknown as FsModule;
}

/** `node:fs/promises` for one file system. */
function createPromisesModule(
  state: ProcessState,
  constants: object,
  streamClasses: FileStreamClasses,
  watch: Call,
): Exports {
  const promises: Exports = {};
  PROMISE_CALLS.forEach((make, name) => (promises[name] = make(state)));
  promises.open = promiseForm(state.promise, openHandle(streamClasses));
  promises.watch = watch;
  promises.constants = constants;
  return promises;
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
    const extra = {
      ...(NODE.constantsHaveModuleFormats && MODULE_FORMATS),
      ...(NODE.constantsHaveAccessHints && accessHintsOf(constants)),
    };
    known = Object.freeze(Object.assign(Object.create(null) as Platform['constants'], constants, extra));
    constantsByPlatform.set(constants, known);
  }
  return known;
}
