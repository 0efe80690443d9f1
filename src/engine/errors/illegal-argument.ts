import { inspect } from '../../runtime/values';
import { IllegalArgumentException } from './exceptions';

/** A value as an error message quotes it: on one line, and short. */
export function quote(value: unknown): string {
  return inspect(value, { depth: 0, breakLength: Infinity, maxArrayLength: 5, maxStringLength: 200 });
}

/** The error for a mistake in set-up: which option, what is allowed, what came, and any advice. */
export function illegalArgument(
  option: string,
  allowed: string,
  received: unknown,
  advice = '',
): IllegalArgumentException {
  return new IllegalArgumentException(`${option} must be ${allowed}, but is ${quote(received)}. ${advice}`.trimEnd());
}

export function requireInteger(option: string, value: unknown, min: number, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && value % 1 === 0 && value >= min && value <= max) return value;
  throw illegalArgument(option, `a whole number from ${min} to ${max}`, value);
}

export function requireBoolean(option: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw illegalArgument(option, 'true or false', value);
}

export function requireString(option: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw illegalArgument(option, 'a string', value);
}

export function requireFunction(option: string, value: unknown): void {
  if (typeof value !== 'function') throw illegalArgument(option, 'a function', value);
}

export function requireOneOf<T>(option: string, value: unknown, allowed: readonly T[]): T {
  const match = allowed.find((candidate) => candidate === value);
  if (match === undefined) throw illegalArgument(option, `one of ${allowed.map(quote).join(', ')}`, value);
  return match;
}

/** Refuses anything but an object whose keys are all in `allowed`, so that a misspelt option is not ignored. */
export function requireOptions(owner: string, options: unknown, allowed: readonly string[]): void {
  if (typeof options !== 'object' || options === null) throw illegalArgument(`${owner}: options`, 'an object', options);
  for (const key of Object.keys(options)) {
    if (allowed.includes(key)) continue;
    throw new IllegalArgumentException(
      `${owner}: unknown option ${quote(key)}. The options are ${allowed.join(', ')}.`,
    );
  }
}
