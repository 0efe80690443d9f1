import { Buffer } from '../../../runtime/bytes';
import { Block } from './block';
import type { Owner } from './shared-table';

const { max, min } = Math;

const SMALLEST_BLOCK = 16;
const SMALLEST_SLAB = 8 * 1024;
const USUAL_SLAB = 64 * 1024;
const LARGEST_SLAB = 4 * 1024 * 1024;
const NO_SLAB = Buffer.alloc(0);

/**
 * Memory for blocks, shared by a disk and its forks. Blocks are cut from slabs, since an `ArrayBuffer` for each would
 * cost more than its bytes. Slabs start small, and are large only if one write fills them, so that one block that
 * outlives its neighbours keeps little memory alive.
 */
export class BlockPool {
  readonly #cache: Block[] = [];
  #slab: Buffer = NO_SLAB;
  #slabUsed = 0;
  readonly #blockSize: number;
  readonly #maxCachedBlocks: number;

  constructor(blockSize: number, maxCachedBlocks: number) {
    this.#blockSize = blockSize;
    this.#maxCachedBlocks = maxCachedBlocks;
  }

  get cachedBlocks(): number {
    return this.#cache.length;
  }

  /** An empty block with room for at least `size` bytes, for a write that has `stillToWrite` bytes to go. */
  take(size: number, owner: Owner, stillToWrite: number): Block {
    const blockSize = this.#blockSize;
    const capacity = size > blockSize / 2 ? blockSize : min(blockSize, max(size, SMALLEST_BLOCK));
    const cached = capacity === blockSize ? this.#cache.pop() : undefined;
    if (cached) {
      cached.owner = owner;
      cached.length = 0;
      return cached;
    }
    if (this.#slabUsed + capacity > this.#slab.length) {
      const usual = max(SMALLEST_SLAB, min(this.#slab.length * 2, USUAL_SLAB));
      this.#slab = Buffer.allocUnsafeSlow(max(capacity, usual, min(stillToWrite, LARGEST_SLAB)));
      this.#slabUsed = 0;
    }
    this.#slabUsed += capacity;
    return new Block(owner, this.#slab, this.#slabUsed - capacity, capacity);
  }

  /** No file or snapshot may still hold the block. */
  recycle(block: Block): void {
    if (block.capacity === this.#blockSize && this.#cache.length < this.#maxCachedBlocks) this.#cache.push(block);
  }
}
