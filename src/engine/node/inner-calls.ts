// Node builds a few calls out of its own exports, so a spy on `fs.fsyncSync` sees a `writeFileSync` that flushes, and a
// stub changes its result. heapfs does each call in one piece, and takes this longer way only while there is such a spy.
import { Buffer } from '../../runtime/bytes';
import { NODE } from '../../runtime/node-version';
import { checkData } from './arguments/bytes';
import { checkBoolean, checkInteger, isInt32, type Callback } from './arguments/checks';
import { checkOptions, type EncodingOptions } from './arguments/encoding';
import { throwIfAborted } from './errors/coded-errors';
import { startStackAt, WRAPPER } from './errors/stack';
import type { Call } from './forms';
import { checkFileSize, readsTextDirectly } from './operations/read-file';
import { writesTextDirectly } from './operations/write-file';
import type { Stats } from './stats';

type Name = 'open' | 'close' | 'read' | 'write' | 'fsync' | 'fstat' | 'ftruncate' | 'writeFile' | 'access';
type Exports = Record<Name | `${Name}Sync`, Call>;

/** An inner call. A name stands for the export in the outer call's form. No spy sees one that is given as a function. */
type Step = [call: Name | Call, ...args: unknown[]];

/** Yields each inner call, and gets back its result or its error. So one script serves both forms. */
type Script = Generator<Step, unknown, unknown>;

interface Composite {
  /** Whether an export that it uses has been replaced. It runs on every call, so it spells out the names. */
  readonly isSpied: (fs: Exports, original: Exports) => boolean;
  /** Gives no script for arguments with which Node uses no export. */
  readonly script: (args: unknown[], original: Exports) => Script | undefined;
  /** For a callback that takes no error: what to pass it. */
  readonly answer?: (error: unknown) => unknown;
}

/** How much Node reads at a time of a file that claims to be empty. */
const PROBE_SIZE = 8192;

const opensSync: Composite['isSpied'] = (fs, own) => fs.openSync !== own.openSync || fs.closeSync !== own.closeSync;
const opens: Composite['isSpied'] = (fs, own) => fs.open !== own.open || fs.close !== own.close;
const writesSync: Composite['isSpied'] = (fs, own) =>
  opensSync(fs, own) || fs.writeSync !== own.writeSync || fs.fsyncSync !== own.fsyncSync;
const writes: Composite['isSpied'] = (fs, own) => opens(fs, own) || fs.write !== own.write || fs.fsync !== own.fsync;

const COMPOSITES = Object.entries<Composite>({
  readFileSync: {
    isSpied: (fs, own) => opensSync(fs, own) || fs.readSync !== own.readSync,
    script([source, given], original) {
      const options = checkOptions(given);
      if (readsTextDirectly('sync', options) || (NODE.readFileTakesBuffer && options.buffer !== undefined)) return;
      const flag = given && typeof given === 'object' ? options.flag : 'r';
      return withDescriptor(source, [flag, 0o666], (fd) => readAll(fd, options, original));
    },
  },
  writeFileSync: {
    isSpied: writesSync,
    script: ([target, data, options]) =>
      writesTextDirectly('sync', data, options) ? undefined : writeAll(target, data, withFlag(options, 'w'), true),
  },
  writeFile: {
    isSpied: writes,
    script([target, data, given]) {
      const options = withFlag(given, 'w');
      const isOneJob = NODE.wholeFileIsOneJob && !isInt32(target) && !options.flush;
      return isOneJob || options.signal?.aborted ? undefined : writeAll(target, data, options, false);
    },
  },
  appendFileSync: {
    isSpied: (fs, own) => fs.writeFileSync !== own.writeFileSync || writesSync(fs, own),
    script: ([target, data, options]) => only('writeFile', target, data, withFlag(options, 'a')),
  },
  appendFile: {
    isSpied: (fs, own) => fs.writeFile !== own.writeFile || writes(fs, own),
    script: ([target, data, options]) => only('writeFile', target, data, withFlag(options, 'a')),
  },
  truncateSync: {
    isSpied: (fs, own) => opensSync(fs, own) || fs.ftruncateSync !== own.ftruncateSync,
    script: ([path, length = 0]) =>
      isInt32(path) ? undefined : withDescriptor(path, ['r+'], (fd) => only('ftruncate', fd, length)),
  },
  truncate: {
    isSpied: opens,
    script([path, length = 0], { ftruncate }) {
      if (isInt32(path)) return;
      checkInteger(length, 'len');
      return withDescriptor(path, ['r+'], (fd) => only(ftruncate, fd, length));
    },
  },
  exists: {
    isSpied: (fs, own) => fs.access !== own.access,
    script: ([path]) => (typeof path === 'string' && !path.includes('\0') ? only('access', path, 0) : undefined),
    answer: (error) => !error,
  },
});

/**
 * Lets spies on a `node:fs` module see the calls that Node makes through it. Call it once the module has its functions.
 * @param finish Gives each new function what else the one that it replaces has, such as a name.
 */
export function showInnerCalls(module: object, finish: (call: Call, whole: Call) => Call = Object.assign): void {
  // It has all of `node:fs`.
  const fs = module as Exports & Record<string, Call>;
  for (const [name, { isSpied, script, answer }] of COMPOSITES) {
    const whole = fs[name]!;
    const isSync = name.endsWith('Sync');
    const call: Call = (...args) => {
      if (!isSpied(fs, original)) return whole(...args);
      const callback = args.at(-1);
      if (!isSync && typeof callback !== 'function') return whole(...args);
      try {
        const steps = script(isSync ? args : args.slice(0, -1), original);
        if (!steps) return whole(...args);
        if (isSync) return playSync(fs, steps);
        return play(fs, steps, (error) => (callback as Callback)(answer ? answer(error) : error));
      } catch (error) {
        throw startStackAt(error, call);
      }
    };
    fs[name] = finish(call, whole);
    (whole as { [WRAPPER]?: Call })[WRAPPER] = call;
  }
  // A literal, since every call reads it and a loop would make a slower object.
  // prettier-ignore
  const original: Exports = {
    open: fs.open, openSync: fs.openSync, close: fs.close, closeSync: fs.closeSync,
    read: fs.read, readSync: fs.readSync, write: fs.write, writeSync: fs.writeSync,
    fsync: fs.fsync, fsyncSync: fs.fsyncSync, fstat: fs.fstat, fstatSync: fs.fstatSync,
    ftruncate: fs.ftruncate, ftruncateSync: fs.ftruncateSync, access: fs.access, accessSync: fs.accessSync,
    writeFile: fs.writeFile, writeFileSync: fs.writeFileSync,
  };
}

function playSync(fs: Exports, script: Script): unknown {
  let next = script.next();
  while (!next.done) {
    const [call, ...args] = next.value;
    let result: unknown;
    try {
      result = typeof call === 'string' ? fs[`${call}Sync`](...args) : call(...args);
    } catch (error) {
      next = script.throw(error);
      continue;
    }
    next = script.next(result);
  }
  return next.value;
}

/** The first inner call throws to the caller for a wrong argument, as in Node. */
function play(fs: Exports, script: Script, done: Callback, next = script.next()): void {
  if (next.done) return done(null);
  const resume: Callback = (error, result) => {
    let following;
    try {
      following = error ? script.throw(error) : script.next(result);
    } catch (failure) {
      return done(failure);
    }
    play(fs, script, done, following);
  };
  const [call, ...args] = next.value;
  if (typeof call === 'string') fs[call](...args, resume);
  else call(...args, resume);
}

function* only(...step: Step): Script {
  return yield step;
}

/** A descriptor is used as it is. A path is opened with `how`, and closed again. */
function* withDescriptor(target: unknown, how: unknown[], use: (fd: unknown) => Script): Script {
  if (isInt32(target)) return yield* use(target);
  const fd = yield ['open', target, ...how];
  try {
    return yield* use(fd);
  } finally {
    yield ['close', fd];
  }
}

function* readAll(fd: unknown, { encoding }: EncodingOptions, { fstatSync }: Exports): Script {
  const stats = (yield [fstatSync, fd]) as Stats;
  const size = stats.isFile() ? stats.size : 0;
  checkFileSize(size);
  let content = Buffer.allocUnsafe(size);
  let filled = 0;
  for (let count = -1; count !== 0 && (size === 0 || filled < size); filled += count) {
    const probe = size === 0 ? Buffer.allocUnsafe(PROBE_SIZE) : undefined;
    count = (yield probe ? ['read', fd, probe, 0, PROBE_SIZE] : ['read', fd, content, filled, size - filled]) as number;
    if (probe) content = Buffer.concat([content, probe.subarray(0, count)]);
  }
  return encoding ? content.toString(encoding as BufferEncoding, 0, filled) : content.subarray(0, filled);
}

function writeAll(target: unknown, data: unknown, options: EncodingOptions, isSync: boolean): Script {
  const flush = checkBoolean(options.flush ?? false, 'options.flush');
  const bytes = checkData(data, options.encoding);
  return withDescriptor(target, [options.flag, options.mode], function* (fd) {
    // Only the callback form makes a write of nothing, and names the position.
    for (let written = 0, must = !isSync; must || written < bytes.length; must = false) {
      if (!isSync) throwIfAborted(options.signal);
      written += (yield ['write', fd, bytes, written, bytes.length - written, ...(isSync ? [] : [null])]) as number;
    }
    if (flush) yield ['fsync', fd];
  });
}

/** The options as Node passes them on: an object gets no default but the flag. */
function withFlag(given: unknown, flag: string): EncodingOptions {
  const options = checkOptions(given);
  if (given && typeof given === 'object') return { ...options, flag: options.flag || flag };
  return { encoding: options.encoding ?? 'utf8', mode: 0o666, flag };
}
