import type * as NodeFs from 'node:fs';
import { NODE } from '../../runtime/node-version';
import type { Platform } from '../platform/platform';
import { FS_CALLS, promiseCalls } from './call-makers';
import type { ProcessState } from './context';
import { Dir } from './dir';
import { Dirent } from './dirent';
import { openHandle } from './file-handle';
import { FileStreamClasses, streamMaker } from './file-streams';
import { late, promiseForm, type Call } from './forms';
import { showInnerCalls } from './inner-calls';
import { addLazyExports } from './lazy-exports';
import { toUnixTimestamp } from './operations/attributes';
import { Stats } from './stats';
import { defineUtf8Stream } from './utf8-stream/utf8-stream';
import { createWatchCalls } from './watch/watch-calls';

export type FsModule = typeof NodeFs;

type Exports = Record<string, unknown>;

const ACCESS_MODES = NODE.fsExportsAccessModes ? ['F_OK', 'R_OK', 'W_OK', 'X_OK'] : [];

const _toUnixTimestamp = (time: unknown, name?: string): number => toUnixTimestamp(time, name);

/** `node:fs` for one file system: a plain object of functions that need no `this`. */
export function createFsModule(state: ProcessState): FsModule {
  const { sync, callback } = state;
  const constants = constantsOf(sync.platform);
  const { watch, watchFile, unwatchFile, iterate } = createWatchCalls(sync);
  const make = (name: string): Call | undefined => FS_CALLS.get(name)!(state);
  // One literal: V8 keeps an object that a loop has filled as a slow table, and a new file system would take twice as long.
  // prettier-ignore
  const fs: Exports = {
    access: make('access'), accessSync: make('accessSync'),
    appendFile: make('appendFile'), appendFileSync: make('appendFileSync'),
    chmod: make('chmod'), chmodSync: make('chmodSync'),
    chown: make('chown'), chownSync: make('chownSync'),
    copyFile: make('copyFile'), copyFileSync: make('copyFileSync'),
    cp: make('cp'), cpSync: make('cpSync'),
    lchmod: make('lchmod'), lchmodSync: make('lchmodSync'),
    lchown: make('lchown'), lchownSync: make('lchownSync'),
    link: make('link'), linkSync: make('linkSync'),
    lstat: make('lstat'), lstatSync: make('lstatSync'),
    lutimes: make('lutimes'), lutimesSync: make('lutimesSync'),
    mkdir: make('mkdir'), mkdirSync: make('mkdirSync'),
    mkdtemp: make('mkdtemp'), mkdtempSync: make('mkdtempSync'),
    open: make('open'), openSync: make('openSync'),
    opendir: make('opendir'), opendirSync: make('opendirSync'),
    readdir: make('readdir'), readdirSync: make('readdirSync'),
    readFile: make('readFile'), readFileSync: make('readFileSync'),
    readlink: make('readlink'), readlinkSync: make('readlinkSync'),
    realpath: make('realpath'), realpathSync: make('realpathSync'),
    rename: make('rename'), renameSync: make('renameSync'),
    rm: make('rm'), rmSync: make('rmSync'),
    rmdir: make('rmdir'), rmdirSync: make('rmdirSync'),
    stat: make('stat'), statSync: make('statSync'),
    statfs: make('statfs'), statfsSync: make('statfsSync'),
    symlink: make('symlink'), symlinkSync: make('symlinkSync'),
    truncate: make('truncate'), truncateSync: make('truncateSync'),
    unlink: make('unlink'), unlinkSync: make('unlinkSync'),
    utimes: make('utimes'), utimesSync: make('utimesSync'),
    writeFile: make('writeFile'), writeFileSync: make('writeFileSync'),
    close: make('close'), closeSync: make('closeSync'),
    fchmod: make('fchmod'), fchmodSync: make('fchmodSync'),
    fchown: make('fchown'), fchownSync: make('fchownSync'),
    fdatasync: make('fdatasync'), fdatasyncSync: make('fdatasyncSync'),
    fstat: make('fstat'), fstatSync: make('fstatSync'),
    fsync: make('fsync'), fsyncSync: make('fsyncSync'),
    ftruncate: make('ftruncate'), ftruncateSync: make('ftruncateSync'),
    futimes: make('futimes'), futimesSync: make('futimesSync'),
    read: make('read'), readSync: make('readSync'),
    readv: make('readv'), readvSync: make('readvSync'),
    write: make('write'), writeSync: make('writeSync'),
    writev: make('writev'), writevSync: make('writevSync'),
    glob: make('glob'), globSync: make('globSync'),
    openAsBlob: make('openAsBlob'), openAsBlobSync: make('openAsBlobSync'),
    mkdtempDisposableSync: make('mkdtempDisposableSync'),
    exists: make('exists'), existsSync: make('existsSync'),
    createReadStream: undefined, createWriteStream: undefined, watch, watchFile, unwatchFile,
    _toUnixTimestamp, Dirent, Stats, constants,
  };
  showInnerCalls(fs);
  fs.createReadStream = streamMaker(fs, 'ReadStream');
  fs.createWriteStream = streamMaker(fs, 'WriteStream');
  for (const name of ACCESS_MODES) fs[name] = constants[name];

  const streamClasses = new FileStreamClasses({ state, fs });
  addLazyExports(fs, (name) => {
    if (name === 'promises') return createPromisesModule(state, constants, streamClasses, iterate);
    if (name === 'Dir') return Dir;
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
  promiseCalls().forEach((make, name) => (promises[name] = make(state)));
  const open = late(() => openHandle(streamClasses));
  promises.open = promiseForm(state.promise, open);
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
