import { isIterable } from '../../config/attribute-values';
import { illegalArgument } from '../../errors/illegal-argument';
import { CHUNK_SIZE, isBytes, requireBytes } from '../bytes';

/** An `InputStream`, a channel, or anything else that fills `target` and returns a count: 0 or less at its end. */
export interface ReadableBytes {
  read(target: Uint8Array): number;
}

/**
 * An `OutputStream`, a channel, a Node `Writable`, or anything else that takes bytes. It may keep them. If it returns
 * a number, that is how many it took.
 */
export interface WritableBytes {
  write(bytes: Uint8Array): unknown;
}

const hasMethod = (value: unknown, name: PropertyKey): boolean =>
  typeof value === 'object' && value !== null && typeof Reflect.get(value, name) === 'function';

/** A Node `Readable` has a `read` too, but it gives its bytes later. */
export function isReadableBytes(value: unknown): value is ReadableBytes {
  return hasMethod(value, 'read') && !hasMethod(value, Symbol.asyncIterator);
}

export function requireWritableBytes(name: string, value: unknown): void {
  if (!hasMethod(value, 'write')) throw illegalArgument(name, 'a stream or a channel to write to', value);
}

/** Gives the sink all of `bytes`, and returns how many it took: fewer only if it would take no more. */
export function deliver(sink: WritableBytes, bytes: Uint8Array): number {
  let done = 0;
  while (done < bytes.length) {
    const count = sink.write(bytes.subarray(done));
    if (typeof count !== 'number') return bytes.length;
    if (count <= 0) break;
    done += count;
  }
  return done;
}

/** The parts of a source, up to `limit` bytes in all. Each lasts only until the next is asked for. */
export function* partsRead(source: ReadableBytes, limit = Infinity): Generator<Uint8Array, void> {
  const buffer = new Uint8Array(Math.min(limit, CHUNK_SIZE));
  for (let left = limit; left > 0;) {
    const count = source.read(left < buffer.length ? buffer.subarray(0, left) : buffer);
    if (!Number.isInteger(count)) throw illegalArgument('The result of read()', 'a count of bytes', count);
    if (count <= 0) return;
    left -= count;
    yield buffer.subarray(0, count);
  }
}

/** The parts of whatever `Files.copy` takes as a stream. */
export function partsOf(source: unknown): Iterable<Uint8Array> {
  if (isBytes(source)) return [source];
  if (isReadableBytes(source)) return partsRead(source);
  // An array can be checked before the target is touched.
  if (Array.isArray(source)) return [...checkedParts(source)];
  if (isIterable(source)) return checkedParts(source);
  const allowed = 'a Path, an InputStream, a channel, bytes, or a synchronous iterable of bytes';
  throw illegalArgument('The source', allowed, source);
}

function* checkedParts(parts: Iterable<unknown>): Generator<Uint8Array, void> {
  for (const part of parts) yield requireBytes('Each part of the source', part);
}
