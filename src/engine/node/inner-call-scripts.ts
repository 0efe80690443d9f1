// The steps that Node takes through its own exports for a few calls, and how to play them while a spy watches.
import { Buffer } from '../../runtime/bytes';
import { NODE } from '../../runtime/node-version';
import { checkData } from './arguments/bytes';
import { checkBoolean, checkInteger, isInt32, type Callback } from './arguments/checks';
import { checkOptions, type EncodingOptions } from './arguments/encoding';
import { throwIfAborted } from './errors/coded-errors';
import type { Call } from './forms';
import type { CompositeName, Exports, InnerName } from './inner-calls';
import { checkFileSize, readsTextDirectly } from './operations/read-file';
import { writesTextDirectly } from './operations/write-file';
import type { Stats } from './stats';

/** An inner call. A name stands for the export in the outer call's form. No spy sees one that is given as a function. */
type Step = [call: InnerName | Call, ...args: unknown[]];

/** Yields each inner call, and gets back its result or its error. So one script serves both forms. */
type Script = Generator<Step, unknown, unknown>;

/** How much Node reads at a time of a file that claims to be empty. */
const PROBE_SIZE = 8192;

/** Each gives no script for arguments with which Node uses no export. */
const SCRIPTS: Record<CompositeName, (args: unknown[], original: Exports) => Script | undefined> = {
  readFileSync([source, given], original) {
    const options = checkOptions(given);
    if (readsTextDirectly('sync', options) || (NODE.readFileTakesBuffer && options.buffer !== undefined)) return;
    const flag = given && typeof given === 'object' ? options.flag : 'r';
    return withDescriptor(source, [flag, 0o666], (fd) => readAll(fd, options, original));
  },
  writeFileSync: ([target, data, options]) =>
    writesTextDirectly('sync', data, options) ? undefined : writeAll(target, data, withFlag(options, 'w'), true),
  writeFile([target, data, given]) {
    const options = withFlag(given, 'w');
    const isOneJob = NODE.wholeFileIsOneJob && !isInt32(target) && !options.flush;
    return isOneJob || options.signal?.aborted ? undefined : writeAll(target, data, options, false);
  },
  appendFileSync: ([target, data, options]) => only('writeFile', target, data, withFlag(options, 'a')),
  appendFile: ([target, data, options]) => only('writeFile', target, data, withFlag(options, 'a')),
  truncateSync: ([path, length = 0]) =>
    isInt32(path) ? undefined : withDescriptor(path, ['r+'], (fd) => only('ftruncate', fd, length)),
  truncate([path, length = 0], { ftruncate }) {
    if (isInt32(path)) return;
    checkInteger(length, 'len');
    return withDescriptor(path, ['r+'], (fd) => only(ftruncate, fd, length));
  },
  exists: ([path]) => (typeof path === 'string' && !path.includes('\0') ? only('access', path, 0) : undefined),
};

/**
 * A call that goes through the present exports of `fs`, or nothing if Node would use none for these arguments.
 * @param original The exports before any spy.
 */
export function throughExports(
  name: CompositeName,
  args: unknown[],
  fs: Exports,
  original: Exports,
): (() => unknown) | undefined {
  if (name.endsWith('Sync')) {
    const script = SCRIPTS[name](args, original);
    return script && (() => playSync(fs, script));
  }
  const callback = args.at(-1);
  if (typeof callback !== 'function') return undefined;
  const script = SCRIPTS[name](args.slice(0, -1), original);
  return script && (() => play(fs, script, (error) => (callback as Callback)(name === 'exists' ? !error : error)));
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
