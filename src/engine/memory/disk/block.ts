import type { Buffer } from 'node:buffer';
import type { Owner } from './shared-table';

const Bytes = Uint8Array;

/**
 * The bytes of one block of a file, in a stretch of `bytes` that may be smaller than the block. Only the first
 * `length` bytes are data and the rest reads as zeros, so whatever the memory held before never shows.
 */
export class Block {
  length = 0;
  readonly #bytes: Buffer;
  readonly #start: number;

  constructor(
    public owner: Owner,
    bytes: Buffer,
    start: number,
    readonly capacity: number,
  ) {
    this.#bytes = bytes;
    this.#start = start;
  }

  /** Whether `next` starts in memory where this block ends, so that one copy can serve both. */
  adjoins(next: Block): boolean {
    return next.#bytes === this.#bytes && next.#start === this.#start + this.capacity;
  }

  /** Fills `count` bytes of `target` from `at` on, with this block's bytes from `offset` on. */
  read(offset: number, count: number, target: Uint8Array, at: number): void {
    const stored = offset + count <= this.length ? count : this.length > offset ? this.length - offset : 0;
    if (stored > 0) target.set(this.view(offset, stored), at);
    if (stored < count) target.fill(0, at + stored, at + count);
  }

  /** The bytes must fit within `capacity`. */
  write(offset: number, source: Uint8Array): void {
    if (offset > this.length) this.#bytes.fill(0, this.#start + this.length, this.#start + offset);
    this.#bytes.set(source, this.#start + offset);
    if (offset + source.length > this.length) this.length = offset + source.length;
  }

  /** The memory itself, which may reach on into the blocks that adjoin this one. */
  view(offset: number, count: number): Uint8Array {
    return new Bytes(this.#bytes.buffer, this.#start + offset, count);
  }

  /** The first `count` bytes, which it must have, as text. */
  text(count: number, encoding: BufferEncoding): string {
    return this.#bytes.toString(encoding, this.#start, this.#start + count);
  }

  copyTo(other: Block): void {
    other.write(0, this.view(0, this.length));
  }
}
