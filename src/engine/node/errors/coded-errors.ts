import { inspect } from '../../../runtime/values';
import { own } from './stack';

// Node's `ERR_*` errors. Programs and snapshots match on their words, so these are Node's to the letter.

export type CodedError = Error & { code: string };

export function codedError(Kind: ErrorConstructor, code: string, message: string): CodedError {
  const error = Object.assign(new Kind(message), { code });
  const toString = (): string => `${error.name} [${code}]: ${error.message}`;
  return own(Object.defineProperty(error, 'toString', { value: toString, writable: true, configurable: true }));
}

/** An `ERR_*` error from Node's C++, which prints as any other error does. */
export function nativeRefusal(code: string, message: string, Kind: ErrorConstructor = Error): CodedError {
  return own(Object.assign(new Kind(message), { code }));
}

const roleOf = (name: string): string => (name.includes('.') ? 'property' : 'argument');

/** @param expected Follows "must be", as in `of type string` or `an instance of AbortSignal`. */
export function invalidType(name: string, expected: string, received: unknown): CodedError {
  const message = `The "${name}" ${roleOf(name)} must be ${expected}. Received ${describeType(received)}`;
  return codedError(TypeError, 'ERR_INVALID_ARG_TYPE', message);
}

export function invalidValue(name: string, received: unknown, reason = 'is invalid'): CodedError {
  const shown = inspect(received);
  const message = `The ${roleOf(name)} '${name}' ${reason}. Received ${shown.length > 128 ? `${shown.slice(0, 128)}...` : shown}`;
  return codedError(TypeError, 'ERR_INVALID_ARG_VALUE', message);
}

/** @param range Follows "It must be", as in `an integer` or `>= 0`. */
export function outOfRange(name: string, range: string, received: unknown): CodedError {
  const isLarge = (typeof received === 'bigint' || Number.isInteger(received)) && Math.abs(Number(received)) > 2 ** 32;
  const digits = String(received).replace(/(?<=[^-])(?=(?:.{3})+$)/g, '_');
  const shown = isLarge ? digits + (typeof received === 'bigint' ? 'n' : '') : inspect(received);
  return codedError(
    RangeError,
    'ERR_OUT_OF_RANGE',
    `The value of "${name}" is out of range. It must be ${range}. Received ${shown}`,
  );
}

export function invalidState(message: string): CodedError {
  return codedError(Error, 'ERR_INVALID_STATE', `Invalid state: ${message}`);
}

class AbortError extends Error {
  readonly code = 'ABORT_ERR';
  override name = 'AbortError';

  constructor(signal: AbortSignal) {
    super('The operation was aborted', { cause: signal.reason });
    own(this);
  }
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new AbortError(signal);
}

function describeType(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value === 'object') {
    const { constructor } = value;
    return constructor && 'name' in constructor ? `an instance of ${constructor.name}` : inspect(value, { depth: -1 });
  }
  if (typeof value !== 'string') return `type ${typeof value} (${inspect(value)})`;
  const text = value.length > 28 ? `${value.slice(0, 25)}...` : value;
  return `type string (${text.includes("'") ? JSON.stringify(text) : `'${text}'`})`;
}
