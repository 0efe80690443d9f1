import { IllegalArgumentException } from '../../engine/errors/exceptions';
import { requireInteger } from '../../engine/errors/illegal-argument';
import type { Tuning } from './protocol';

/** The options that every remote file system has. */
export interface RemoteOptions {
  /** A file of up to this many bytes is kept in memory until it is sent, in one request. By default 4 MiB. */
  readonly blockSize?: number;
  /** How often a request that is safe to repeat is tried again, from 0 to 10. By default 3. */
  readonly retries?: number;
  /** How many milliseconds the server may stay silent. By default 30,000. */
  readonly timeout?: number;
}

const MIB = 1024 * 1024;

/** @internal */
export const TUNING_OPTIONS = ['blockSize', 'retries', 'timeout'];

/** @internal */
export function toTuning({ blockSize = 4 * MIB, retries = 3, timeout = 30_000 }: RemoteOptions): Tuning {
  return {
    blockSize: requireInteger('blockSize', blockSize, 1, 1024 * MIB),
    retries: requireInteger('retries', retries, 0, 10),
    timeout: requireInteger('timeout', timeout, 1, 2 ** 31 - 1),
  };
}

/**
 * Checks a credential that may be absent. Unlike other checks, it does not quote what it was given.
 * @internal
 */
export function optionalSecret(option: string, value: unknown, shape: RegExp, allowed: string): string | undefined {
  if (value === undefined || (typeof value === 'string' && shape.test(value))) return value;
  throw new IllegalArgumentException(`${option} must be ${allowed}.`);
}
