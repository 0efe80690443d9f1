import { Buffer } from '../../../runtime/bytes';
import { Block, type Slab } from './block';
import type { Owner } from './shared-table';

const { max, min } = Math;

const SMALLEST_BLOCK = 16;
const SMALLEST_SLAB = 8 * 1024;
const LARGEST_SLAB = 64 * 1024;
const NO_SLAB = newSlab(0);

/**
 * Memory for blocks, shared by a disk and its forks. Blocks are cut from slabs, since an `ArrayBuffer` for each would
 * cost more than its bytes. Slabs are small even for a large write. So a block that outlives its neighbours keeps little
 * alive, and `malloc` mostly reuses pages that the process has: a new page costs several times as much as filling it.
 */
export class BlockPool {
  readonly #cache: Block[] = [];
  #slab = NO_SLAB;
  #slabUsed = 0;
  readonly #blockSize: number;

  constructor(
    blockSize: number,
    readonly maxCachedBlocks: number,
  ) {
    this.#blockSize = blockSize;
  }

  get cachedBlocks(): number {
    return this.#cache.length;
  }

  /** An empty block with room for at least `size` bytes. */
  take(size: number, owner: Owner): Block {
    const blockSize = this.#blockSize;
    const capacity = size > blockSize / 2 ? blockSize : min(blockSize, max(size, SMALLEST_BLOCK));
    const cached = capacity === blockSize ? this.#cache.pop() : undefined;
    if (cached) {
      cached.owner = owner;
      cached.length = 0;
      return cached;
    }
    const { length } = this.#slab.bytes;
    if (this.#slabUsed + capacity > length) {
      this.#slab = newSlab(max(capacity, SMALLEST_SLAB, min(length * 2, LARGEST_SLAB)));
      this.#slabUsed = 0;
    }
    this.#slabUsed += capacity;
    return new Block(owner, this.#slab, this.#slabUsed - capacity, capacity);
  }

  /** No file or snapshot may still use the block. It leaves its owner, who so cannot give it back twice. */
  recycle(block: Block): void {
    block.owner = this;
    if (block.capacity === this.#blockSize && this.#cache.length < this.maxCachedBlocks) this.#cache.push(block);
  }
}

function newSlab(size: number): Slab {
  const bytes = Buffer.allocUnsafeSlow(size);
  return { bytes, memory: bytes.buffer };
}
