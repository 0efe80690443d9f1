import { codedError, invalidType, invalidValue, outOfRange } from '../errors/coded-errors';
import { NODE } from '../../../runtime/node-version';

// Each check throws Node's error for a wrong argument, and otherwise returns the argument with its type known.

export const MAX_INT32 = 2 ** 31 - 1;
export const MAX_UINT32 = 2 ** 32 - 1;

export type Options = Readonly<Record<string, unknown>>;
export type Callback = (...results: unknown[]) => void;

export function isInt32(value: unknown): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

export function checkInteger(
  value: unknown,
  name: string,
  min = -Number.MAX_SAFE_INTEGER,
  max = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value !== 'number') throw invalidType(name, 'of type number', value);
  if (!Number.isInteger(value)) throw outOfRange(name, 'an integer', value);
  if (value < min || value > max) throw outOfRange(name, `>= ${min} && <= ${max}`, value);
  return value;
}

export function checkBoolean(value: unknown, name: string): boolean {
  if (typeof value !== 'boolean') throw invalidType(name, 'of type boolean', value);
  return value;
}

export function checkString(value: unknown, name: string): string {
  if (typeof value !== 'string') throw invalidType(name, 'of type string', value);
  return value;
}

export function checkFunction(value: unknown, name: string): Callback {
  if (typeof value !== 'function') throw invalidType(name, 'of type function', value);
  return value as Callback;
}

export function checkObject(value: unknown, name: string): Options {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw invalidType(name, 'of type object', value);
  return value as Options;
}

export function checkSignal(value: unknown, name = 'options.signal'): AbortSignal | undefined {
  if (value === undefined) return undefined;
  if (typeof value === 'object' && value !== null && 'aborted' in value) return value as AbortSignal;
  throw invalidType(name, 'an instance of AbortSignal', value);
}

/** Node checks most descriptors in C++, where a string ends at a NUL and a large number has no separators. */
export function checkDescriptor(value: unknown): number {
  if (isInt32(value) && value >= 0) return value;
  try {
    return checkInteger(value, 'fd', 0, MAX_INT32);
  } catch (error) {
    const { message } = error as Error;
    throw Object.assign(error as Error, { message: message.replace(/\0.*|(?<=\d)_/gs, '') });
  }
}

/** Some reads and writes check theirs in JavaScript, before any other argument. */
export function checkDescriptorFirst(value: unknown, form: string): void {
  if (NODE.checksDescriptorsInJavaScript || form === 'callback') checkInteger(value, 'fd', 0, MAX_INT32);
}

/** A file mode: a number, or a string of octal digits. */
export function checkMode(value: unknown, name: string, fallback?: number): number {
  const mode = value ?? fallback;
  if (typeof mode !== 'string') return checkInteger(mode, name, 0, MAX_UINT32);
  if (!/^[0-7]+$/.test(mode)) throw invalidValue(name, mode, 'must be a 32-bit unsigned integer or an octal string');
  return checkInteger(parseInt(mode, 8), name, 0, MAX_UINT32);
}

/** The three bits that `access` and `copyFile` take. Node checks them in C++, in other words than elsewhere. */
export function checkModeBits(value: unknown): number {
  if (value === undefined || value === null) return 0;
  if (typeof value !== 'number')
    throw codedError(TypeError, 'ERR_INVALID_ARG_TYPE', 'mode must be int32 or null/undefined');
  if (!isFinite(value)) throw codedError(RangeError, 'ERR_OUT_OF_RANGE', 'mode is out of range');
  const bits = Math.trunc(value);
  if (bits < 0 || bits > 7) throw codedError(RangeError, 'ERR_OUT_OF_RANGE', 'mode is out of range: >= 0 && <= 7');
  return bits | 0;
}
