import { requireInteger } from '../../errors/illegal-argument';
import { EOFException, IOException } from '../../errors/io-exceptions';
import { allocate, CHUNK_SIZE, rangeOf } from '../bytes';
import type { OpenedFile } from '../channels/opened-file';
import { readRest } from './read-rest';
import { deliver, requireWritableBytes, type WritableBytes } from './transfer';

/** Reads a file's bytes in order. Iterating gives the rest in parts and then closes it, so `Readable.from` takes it. */
export class InputStream implements Iterable<Uint8Array>, Disposable {
  readonly #file: OpenedFile;

  /** @internal */
  constructor(file: OpenedFile) {
    this.#file = file;
  }

  /** The next byte, or -1 at the end. */
  read(): number;
  /** Reads into `target`, or a part of it. Returns how many bytes it read, or -1 at the end. */
  read(target: Uint8Array, offset?: number, length?: number): number;
  read(target?: Uint8Array, offset?: number, length?: number): number {
    const range = target === undefined ? new Uint8Array(1) : rangeOf(target, offset, length);
    const count = this.#file.read(range);
    if (count === 0) return range.length === 0 ? 0 : -1;
    return target === undefined ? range[0]! : count;
  }

  /** The next `length` bytes, or all that are left if they are fewer. */
  readNBytes(length: number): Uint8Array;
  /** Fills `target`, or a part of it, as far as the file goes. Returns how many bytes it read. */
  readNBytes(target: Uint8Array, offset?: number, length?: number): number;
  readNBytes(target: Uint8Array | number, offset?: number, length?: number): Uint8Array | number {
    if (typeof target !== 'number') return this.#file.fill(rangeOf(target, offset, length));
    return this.#take(requireInteger('length', target, 0));
  }

  /** All the bytes that are left. */
  readAllBytes(): Uint8Array {
    return this.#take(Infinity);
  }

  /** Moves on by `count` bytes, or back if it is negative, but not out of the file. Returns how far it moved. */
  skip(count: number): number {
    requireInteger('count', count, Number.MIN_SAFE_INTEGER);
    const distance = Math.max(-this.#file.position, Math.min(count, this.available())) || 0;
    this.#file.position += distance;
    return distance;
  }

  /** Moves on by `count` bytes, if that is positive. Reaching the end first is an `EOFException`. */
  skipNBytes(count: number): void {
    if (requireInteger('count', count, Number.MIN_SAFE_INTEGER) <= 0 || this.skip(count) === count) return;
    throw new EOFException(`${this.#file.path.toString()}: Fewer than ${count} bytes were left.`);
  }

  /** How many bytes are left. */
  available(): number {
    return Math.max(0, this.#file.stat().size - this.#file.position);
  }

  /** Writes all that is left to `target`, which stays open. Returns how many bytes that was. */
  transferTo(target: WritableBytes): number {
    requireWritableBytes('The target', target);
    let total = 0;
    for (let part = this.#take(CHUNK_SIZE); part.length > 0; part = this.#take(CHUNK_SIZE)) {
      if (deliver(target, part) < part.length) throw new IOException('The target takes no more bytes.');
      total += part.length;
    }
    return total;
  }

  /** Closing twice is harmless. */
  close(): void {
    this.#file.close();
  }

  *[Symbol.iterator](): Iterator<Uint8Array> {
    try {
      for (let part = this.#take(CHUNK_SIZE); part.length > 0; part = this.#take(CHUNK_SIZE)) yield part;
    } finally {
      this.close();
    }
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #take(limit: number): Uint8Array {
    return readRest(this.#file, this.available(), limit, allocate);
  }
}
