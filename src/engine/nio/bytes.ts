import { Buffer } from '../../runtime/bytes';
import { types } from '../../runtime/values';
import { IndexOutOfBoundsException } from '../errors/exceptions';
import { illegalArgument, quote } from '../errors/illegal-argument';
import { IOException } from '../errors/io-exceptions';

/** How much a copy, a comparison or a stream holds at a time. */
export const CHUNK_SIZE = 256 * 1024;

export const isBytes = types.isUint8Array;

export function requireBytes(name: string, value: unknown): Uint8Array {
  if (isBytes(value)) return value;
  throw illegalArgument(name, 'a Uint8Array', value);
}

/** The part of an array that an offset and a length name. By default, all from the offset on. */
export function rangeOf(bytes: Uint8Array, offset = 0, length?: number): Uint8Array {
  const size = requireBytes('The buffer', bytes).length;
  const count = length ?? size - offset;
  if (Number.isInteger(offset) && Number.isInteger(count) && offset >= 0 && count >= 0 && offset + count <= size) {
    return count === size ? bytes : bytes.subarray(offset, offset + count);
  }
  throw new IndexOutOfBoundsException(
    `Offset ${quote(offset)} and length ${quote(count)} do not fit in ${size} bytes.`,
  );
}

export function tooLarge(file: string, limit: number): IOException {
  return new IOException(`${file}: More than ${limit} bytes cannot be read at once. Read it in parts.`, 'EFBIG');
}

/** A plain array with a buffer of its own, which the caller must fill: a large one is not cleared first. */
export function allocate(size: number): Uint8Array {
  return size < CHUNK_SIZE ? new Uint8Array(size) : new Uint8Array(Buffer.allocUnsafeSlow(size).buffer);
}
