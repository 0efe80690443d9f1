import type { Buffer } from 'node:buffer';
import type { Owner } from './shared-table';

const Bytes = Uint8Array;

/** Memory that blocks are cut from. `memory` is `bytes.buffer`, which is slow to ask for. */
export interface Slab {
  readonly bytes: Buffer;
  readonly memory: ArrayBufferLike;
}

/** Bytes of a file where they lie, to be decoded at once. They must be neither changed nor kept. */
export interface LentBytes {
  readonly bytes: Buffer;
  readonly start: number;
  readonly length: number;
}

/**
 * The bytes of one block of a file, in a stretch of a slab that may be smaller than the block. Only the first
 * `length` bytes are data and the rest reads as zeros, so whatever the memory held before never shows.
 */
export class Block implements LentBytes {
  length = 0;
  readonly #slab: Slab;

  constructor(
    public owner: Owner,
    slab: Slab,
    readonly start: number,
    readonly capacity: number,
  ) {
    this.#slab = slab;
  }

  get bytes(): Buffer {
    return this.#slab.bytes;
  }

  /** Whether `next` starts in memory where this block ends, so that one copy can serve both. */
  adjoins(next: Block): boolean {
    return next.#slab === this.#slab && next.start === this.start + this.capacity;
  }

  /** Fills `count` bytes of `target` from `at` on, with this block's bytes from `offset` on. */
  read(offset: number, count: number, target: Uint8Array, at: number): void {
    const stored = offset + count <= this.length ? count : this.length > offset ? this.length - offset : 0;
    if (stored > 0) target.set(this.view(offset, stored), at);
    if (stored < count) target.fill(0, at + stored, at + count);
  }

  /** The bytes must fit within `capacity`. */
  write(offset: number, source: Uint8Array): void {
    if (offset > this.length) this.bytes.fill(0, this.start + this.length, this.start + offset);
    this.bytes.set(source, this.start + offset);
    if (offset + source.length > this.length) this.length = offset + source.length;
  }

  copyTo(other: Block): void {
    other.write(0, this.view(0, this.length));
  }

  /** The memory itself, which may reach on into the blocks that adjoin this one. */
  view(offset: number, count: number): Uint8Array {
    return new Bytes(this.#slab.memory, this.start + offset, count);
  }
}
