import { checkBoolean, checkFunction, checkInteger, checkObject, MAX_UINT32 } from '../arguments/checks';
import { codedError, invalidType, invalidValue } from '../errors/coded-errors';
import type { Call } from '../forms';

const CALL_NAMES = [
  'write',
  'writeSync',
  'fsync',
  'fsyncSync',
  'close',
  'open',
  'openSync',
  'mkdir',
  'mkdirSync',
] as const;
const DEFAULT_MAX_WRITE = 16_384;

/** The options of a `Utf8Stream`, checked and with their defaults. Lengths are in bytes. */
export interface Utf8Options {
  /** A path or a descriptor. */
  readonly target: string | number;
  readonly fs: Record<(typeof CALL_NAMES)[number], Call>;
  readonly minLength: number;
  readonly maxLength: number;
  readonly maxWrite: number;
  readonly periodicFlush: number;
  readonly sync: boolean;
  readonly fsync: boolean;
  readonly append: boolean;
  readonly mkdir: boolean;
  readonly mode: unknown;
  readonly contentMode: 'utf8' | 'buffer';
  readonly retryEAGAIN: Call;
}

/** @param module Has the functions that `options.fs` leaves out. */
export function checkUtf8Options(module: object, value: unknown = {}): Utf8Options {
  const given = checkObject(value, 'options');
  const count = (name: string): number => checkInteger(given[name] || 0, `options.${name}`, 0, MAX_UINT32);
  const flag = (name: string, fallback = false): boolean => checkBoolean(given[name] ?? fallback, `options.${name}`);
  const own = checkObject(given.fs ?? {}, 'options.fs');
  const calls = CALL_NAMES.map((name) => [
    name,
    checkFunction(own[name] ?? Reflect.get(module, name), `options.fs.${name}`),
  ]);
  const { contentMode = 'utf8', mode } = given;
  const target = given.fd ?? given.dest;
  const checked = {
    fs: Object.fromEntries(calls) as Utf8Options['fs'],
    minLength: count('minLength'),
    maxLength: count('maxLength'),
    maxWrite: count('maxWrite') || DEFAULT_MAX_WRITE,
    periodicFlush: count('periodicFlush'),
    sync: flag('sync'),
    fsync: flag('fsync'),
    append: flag('append', true),
    mkdir: flag('mkdir'),
    retryEAGAIN: checkFunction(given.retryEAGAIN ?? (() => true), 'options.retryEAGAIN'),
  };
  if (contentMode !== 'utf8' && contentMode !== 'buffer') {
    throw invalidValue('options.contentMode', contentMode, "must be one of: 'buffer', 'utf8'");
  }
  if (typeof target !== 'string' && typeof target !== 'number') {
    throw invalidType('fd', 'one of type number or string', target);
  }
  if (checked.minLength >= checked.maxWrite) {
    const { message } = invalidValue(
      'minLength',
      checked.minLength,
      `should be smaller than maxWrite (${checked.maxWrite})`,
    );
    throw codedError(RangeError, 'ERR_INVALID_ARG_VALUE', message);
  }
  return { ...checked, target, mode, contentMode };
}
