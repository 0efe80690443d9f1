import { checkBoolean, checkFunction, checkInteger, checkObject, MAX_UINT32, type Options } from '../arguments/checks';
import { invalidValue } from '../errors/coded-errors';

type Done<T = void> = (error: NodeJS.ErrnoException | null, result: T) => void;

export type Chunk = string | Buffer;

/** What a `Utf8Stream` does its I/O with: the `fs` module, and `options.fs` in its place. */
export interface Calls {
  open(path: string, flags: string, mode: unknown, done: Done<number>): void;
  openSync(path: string, flags: string, mode: unknown): number;
  mkdir(path: string, options: object, done: Done): void;
  mkdirSync(path: string, options: object): void;
  write(fd: number, chunk: Chunk, ...rest: [...encoding: string[], done: Done<number>]): void;
  writeSync(fd: number, chunk: Chunk, ...encoding: string[]): number;
  fsync(fd: number, done: Done): void;
  fsyncSync(fd: number): void;
  close(fd: number, done: Done): void;
}

export interface Settings {
  readonly calls: Calls;
  readonly minLength: number;
  readonly maxLength: number;
  readonly maxWrite: number;
  readonly periodicFlush: number;
  readonly sync: boolean;
  readonly fsync: boolean;
  readonly append: boolean;
  readonly mkdir: boolean;
  readonly retryEAGAIN: (error: Error, writing: number, waiting: number) => unknown;
  readonly contentMode: 'utf8' | 'buffer';
  readonly mode: unknown;
}

const NEEDED_CALLS = ['write', 'writeSync', 'fsync', 'fsyncSync', 'close', 'open', 'mkdir', 'mkdirSync'];
const DEFAULT_MAX_WRITE = 16 * 1024;

export function checkSettings(fs: object, options: Options): Settings {
  const { append = true, contentMode = 'utf8', fs: overrides = {}, mode } = options;
  const calls: Options = { ...fs, ...checkObject(overrides, 'options.fs') };
  for (const name of NEEDED_CALLS) checkFunction(calls[name], `options.fs.${name}`);
  const count = (name: string, fallback = 0): number =>
    checkInteger(options[name] || fallback, `options.${name}`, 0, MAX_UINT32);
  return {
    // The functions have just been checked.
    calls: calls as unknown as Calls,
    minLength: count('minLength'),
    maxLength: count('maxLength'),
    maxWrite: count('maxWrite', DEFAULT_MAX_WRITE),
    periodicFlush: count('periodicFlush'),
    sync: checkBoolean(options.sync || false, 'options.sync'),
    fsync: checkBoolean(options.fsync || false, 'options.fsync'),
    append: checkBoolean(append || false, 'options.append'),
    mkdir: checkBoolean(options.mkdir || false, 'options.mkdir'),
    retryEAGAIN: checkFunction(options.retryEAGAIN || (() => true), 'options.retryEAGAIN'),
    contentMode: checkContentMode(contentMode),
    mode,
  };
}

function checkContentMode(value: unknown): Settings['contentMode'] {
  if (value === 'utf8' || value === 'buffer') return value;
  throw invalidValue('options.contentMode', value, "must be one of: 'buffer', 'utf8'");
}
