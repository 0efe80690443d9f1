import { Buffer } from '../../../runtime/bytes';
import { nameToBytes, nameToText } from '../../path/name-bytes';
import { invalidType, invalidValue } from '../errors/coded-errors';
import { checkSignal, type Options } from './checks';

export type Encoding = BufferEncoding | 'buffer' | null | undefined;

export interface EncodingOptions extends Options {
  readonly encoding?: Encoding;
  readonly signal?: AbortSignal;
}

const NO_OPTIONS: EncodingOptions = {};
const UTF8: EncodingOptions = { encoding: 'utf8' };

/** The `options` argument of most calls: absent, an encoding, or an object that may hold one. */
export function checkOptions(options: unknown): EncodingOptions {
  if (options === undefined || options === null || typeof options === 'function') return NO_OPTIONS;
  if (options === 'utf8') return UTF8;
  if (typeof options !== 'string' && typeof options !== 'object') {
    throw invalidType('options', 'one of type string or object', options);
  }
  // The two fields are checked just below.
  const given = (typeof options === 'string' ? { encoding: options } : options) as EncodingOptions;
  const { encoding } = given;
  if (encoding && encoding !== 'buffer' && !Buffer.isEncoding(encoding)) {
    throw invalidValue('encoding', encoding, 'is invalid encoding');
  }
  checkSignal(given.signal);
  return given;
}

export function isUtf8(encoding: unknown): boolean {
  return encoding === 'utf8' || encoding === 'utf-8';
}

/** A name or path in the encoding that the caller asked for. */
export function encodeName(name: string, encoding: Encoding): string | Buffer {
  if (!encoding || encoding === 'utf8') return nameToText(name);
  return encoding === 'buffer' ? nameToBytes(name) : nameToBytes(name).toString(encoding);
}
