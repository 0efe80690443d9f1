import { Buffer } from 'node:buffer';
import { Block } from './block';
import type { Owner } from './shared-table';

const SLAB_SIZE = 8192;
const SMALLEST_BLOCK = 16;

/**
 * Memory for blocks, shared by a disk and its forks. Small blocks are cut from a common slab, since an
 * `ArrayBuffer` of their own would cost more than their bytes. Slabs are small, so one survivor pins little.
 */
export class BlockPool {
  private readonly cache: Block[] = [];
  private slab: Uint8Array | undefined = undefined;
  private slabMemory: ArrayBuffer | undefined = undefined;
  private slabUsed = SLAB_SIZE;

  constructor(
    private readonly blockSize: number,
    private readonly maxCachedBlocks: number,
  ) {}

  get cachedBlocks(): number {
    return this.cache.length;
  }

  /** An empty block with room for at least `size` bytes. */
  take(size: number, owner: Owner): Block {
    const wanted = size > this.blockSize / 2 ? this.blockSize : size > SMALLEST_BLOCK ? size : SMALLEST_BLOCK;
    if (wanted >= this.blockSize) return this.takeWhole(owner);
    return this.allocate(wanted, owner);
  }

  /** No file or snapshot may still hold the block. */
  recycle(block: Block): void {
    if (block.capacity === this.blockSize && this.cache.length < this.maxCachedBlocks) this.cache.push(block);
  }

  private takeWhole(owner: Owner): Block {
    const block = this.cache.pop() ?? this.allocate(this.blockSize, owner);
    block.owner = owner;
    block.length = 0;
    return block;
  }

  private allocate(capacity: number, owner: Owner): Block {
    if (capacity > SLAB_SIZE / 2) {
      const bytes = Buffer.allocUnsafeSlow(capacity);
      return new Block(owner, bytes.buffer, bytes, 0, capacity);
    }
    if (this.slab === undefined || this.slabMemory === undefined || this.slabUsed + capacity > SLAB_SIZE) {
      const slab = Buffer.allocUnsafeSlow(SLAB_SIZE);
      this.slab = slab;
      this.slabMemory = slab.buffer;
      this.slabUsed = 0;
    }
    const start = this.slabUsed;
    this.slabUsed += capacity;
    return new Block(owner, this.slabMemory, this.slab, start, capacity);
  }
}
