import { DEFAULT_BLOCK_SIZE, DEFAULT_MAX_CACHE_SIZE, DEFAULT_MAX_SIZE, MAX_BLOCK_SIZE } from '../../config/settings';
import { requireInteger } from '../../errors/illegal-argument';
import type { Block } from './block';
import { BlockPool } from './block-pool';
import type { Owner } from './shared-table';

/** Sizes in bytes. A `Configuration` will do. */
export interface HeapDiskOptions {
  /** By default 8 KiB. */
  readonly blockSize?: number;
  /** Rounded down to whole blocks. By default 4 GiB. */
  readonly maxSize?: number;
  /** How much of the freed blocks is kept for reuse. By default 32 MiB. */
  readonly maxCacheSize?: number;
}

/** Space for regular files, counted in whole blocks. A block takes only as much heap as its bytes need. */
export class HeapDisk {
  /** The unit of space, in bytes. */
  readonly blockSize: number;
  /** @internal */
  maxBlockCount: number;
  /** @internal */
  usedBlockCount = 0;
  /** @internal */
  owner: Owner = {};
  /** @internal */
  readonly pool: BlockPool;
  /** The blocks of full size that it has taken since the last fork, up to as many as the pool would take back. */
  #taken: Block[] = [];

  constructor(options?: HeapDiskOptions);
  /** @internal */
  constructor(options: HeapDiskOptions, pool: BlockPool);
  constructor(options: HeapDiskOptions = {}, pool?: BlockPool) {
    const {
      blockSize = DEFAULT_BLOCK_SIZE,
      maxSize = DEFAULT_MAX_SIZE,
      maxCacheSize = DEFAULT_MAX_CACHE_SIZE,
    } = options;
    this.blockSize = requireInteger('blockSize', blockSize, 1, MAX_BLOCK_SIZE);
    this.maxBlockCount = Math.floor(requireInteger('maxSize', maxSize, blockSize) / blockSize);
    this.pool =
      pool ?? new BlockPool(blockSize, Math.floor(requireInteger('maxCacheSize', maxCacheSize, 0) / blockSize));
  }

  /** The capacity, in bytes. */
  getTotalSpace(): number {
    return this.maxBlockCount * this.blockSize;
  }

  /** The bytes in blocks that files hold. */
  getUsedSpace(): number {
    return this.usedBlockCount * this.blockSize;
  }

  /** The bytes in blocks that no file holds. */
  getFreeSpace(): number {
    return this.freeBlockCount * this.blockSize;
  }

  /** The bytes in freed blocks that are kept for reuse. They count as free. */
  getCachedSpace(): number {
    return this.pool.cachedBlocks * this.blockSize;
  }

  /** @internal */
  get freeBlockCount(): number {
    // The capacity may have been cut below what is in use.
    return this.maxBlockCount > this.usedBlockCount ? this.maxBlockCount - this.usedBlockCount : 0;
  }

  /**
   * An empty block with room for at least `size` bytes. The caller counts it.
   * @internal
   */
  take(size: number): Block {
    const block = this.pool.take(size, this.owner);
    if (block.capacity === this.blockSize && this.#taken.length < this.pool.maxCachedBlocks) this.#taken.push(block);
    return block;
  }

  /**
   * Gives the pool the blocks that no fork shares. No file of this disk may be used afterwards.
   * @internal
   */
  recycleAll(): void {
    // From the end, so that the pool hands them out again in their order in memory.
    for (const block of this.#taken.reverse()) this.free(block);
  }

  /**
   * A block that a fork shares is only counted as free: the fork still reads it.
   * @internal
   */
  free(block: Block): void {
    this.usedBlockCount--;
    if (block.owner === this.owner) this.pool.recycle(block);
  }

  /**
   * A disk with the same blocks in use. From now on, each of the two copies a block before changing it.
   * @internal
   */
  fork(): HeapDisk {
    const fork = new HeapDisk({ blockSize: this.blockSize, maxSize: this.blockSize }, this.pool);
    fork.maxBlockCount = this.maxBlockCount;
    fork.usedBlockCount = this.usedBlockCount;
    this.owner = {};
    this.#taken = [];
    return fork;
  }
}
