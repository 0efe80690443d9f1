import { DiskFullException } from '../../errors/exceptions';
import { illegalArgument, requireInteger } from '../../errors/illegal-argument';
import type { Block, LentBytes } from './block';
import type { HeapDisk } from './heap-disk';
import { SharedTable } from './shared-table';

const { ceil, floor, max, min } = Math;
const { MAX_SAFE_INTEGER } = Number;
// eslint-disable-next-line @typescript-eslint/unbound-method -- It is static.
const { isView } = ArrayBuffer;
const Bytes = Uint8Array;

const TRANSFER_CHUNK = 64 * 1024;
const NO_BLOCKS = new SharedTable<Block>();

/** Takes bytes, and returns how many of them it took. It must not keep `bytes`. */
export interface ByteSink {
  write(bytes: Uint8Array): number;
}

/** Fills the start of `target`, and returns how many bytes it gave: 0 or less at its end. */
export interface ByteSource {
  read(target: Uint8Array): number;
}

/**
 * The content of a file, in the blocks of a disk. Holes take no blocks and read as zeros. Bytes are always copied
 * in and out. A write that does not fit throws a `DiskFullException` and changes nothing.
 */
export class RegularFile {
  #length = 0;
  #blocks = 0;
  /** Block 0 stands apart, so that a small file needs no table. */
  #first: Block | undefined = undefined;
  #rest: SharedTable<Block> | undefined = undefined;
  readonly #disk: HeapDisk;

  /** An empty file. */
  constructor(disk: HeapDisk) {
    this.#disk = disk;
  }

  /** In bytes, holes included. */
  size(): number {
    return this.#length;
  }

  /** How many of the disk's blocks the file holds. */
  blockCount(): number {
    return this.#blocks;
  }

  /** Fills `target`, or several in turn, from `position` on. Returns how many bytes it read: 0 at the end. */
  read(position: number, target: Uint8Array | readonly Uint8Array[]): number {
    requireInteger('position', position, 0);
    if (isView(target)) return this.readInto(position, asBytes(target));
    return asByteArrays(target).reduce((total, part) => total + this.readInto(position + total, part), 0);
  }

  /** Writes `source`, or several in turn, at `position`, which may lie beyond the end. Returns how many bytes. */
  write(position: number, source: Uint8Array | readonly Uint8Array[]): number {
    const parts = isView(source) ? [asBytes(source)] : asByteArrays(source);
    const total = parts.reduce((sum, part) => sum + part.length, 0);
    requireInteger('position', position, 0, MAX_SAFE_INTEGER - total);
    if (this.roomAt(position, total) < total) throw new DiskFullException(total, this.#disk.getFreeSpace());
    for (const part of parts) {
      this.writeFrom(position, part);
      position += part.length;
    }
    return total;
  }

  /** Shrinks the file to `size`, and returns whether it did. Never grows it: a larger size leaves it as it is. */
  truncate(size: number): boolean {
    if (requireInteger('size', size, 0) >= this.#length) return false;
    const { blockSize } = this.#disk;
    const kept = ceil(size / blockSize);
    const tail = size % blockSize;
    if (tail > 0 && (this.#blockAt(kept - 1)?.length ?? 0) > tail) this.#ownBlock(kept - 1, tail).length = tail;
    this.#freeFrom(kept);
    this.#length = size;
    return true;
  }

  /** Sets the size. Growing leaves a hole, which takes no space. */
  resize(size: number): void {
    if (!this.truncate(size)) this.#length = size;
  }

  /** A new file with the same bytes and the same holes, on the same disk. */
  copy(): RegularFile {
    const disk = this.#disk;
    if (this.#blocks > disk.freeBlockCount)
      throw new DiskFullException(this.#blocks * disk.blockSize, disk.getFreeSpace());
    const copy = new RegularFile(disk);
    for (const index of [0, ...(this.#rest?.indexes() ?? [])]) {
      const block = this.#blockAt(index);
      block?.copyTo(copy.#ownBlock(index, block.length));
    }
    copy.#length = this.#length;
    return copy;
  }

  /** Gives up to `count` bytes from `position` on to `sink`, until it takes none. Returns how many it took. */
  transferTo(position: number, count: number, sink: ByteSink): number {
    const wanted = min(requireInteger('count', count, 0), this.#length - requireInteger('position', position, 0));
    return transfer(wanted, (chunk, done) => sink.write(chunk.subarray(0, this.readInto(position + done, chunk))));
  }

  /** Writes up to `count` bytes from `source` at `position`, until it ends. Returns how many it wrote. */
  transferFrom(source: ByteSource, position: number, count: number): number {
    requireInteger('position', position, 0);
    return transfer(requireInteger('count', count, 0), (chunk, done) => {
      // Asks for no more than fits, so that what the source gives is never lost.
      const room = this.roomAt(position + done, chunk.length) || 1;
      const given = source.read(chunk.subarray(0, room));
      return given > 0 ? this.write(position + done, chunk.subarray(0, given)) : 0;
    });
  }

  /**
   * How many of `count` bytes at `position` the disk has room for.
   * @internal
   */
  roomAt(position: number, count: number): number {
    const { blockSize } = this.#disk;
    let free = this.#disk.freeBlockCount;
    if (count + blockSize <= free * blockSize) return count;
    for (let index = floor(position / blockSize); index * blockSize < position + count; index++) {
      if (this.#blockAt(index) === undefined && free-- === 0) return max(0, index * blockSize - position);
    }
    return count;
  }

  /**
   * `read`, without checks.
   * @internal
   */
  readInto(position: number, target: Uint8Array): number {
    const { blockSize } = this.#disk;
    const total = max(0, min(target.length, this.#length - position));
    let index = floor(position / blockSize);
    for (let done = 0, offset = position - index * blockSize; done < total; offset = 0) {
      const block = this.#blockAt(index);
      const run = offset === 0 && total - done > blockSize ? this.#fullRun(index, total - done) : 0;
      const count = run > 0 ? run * blockSize : min(total - done, blockSize - offset);
      if (block === undefined) target.fill(0, done, done + count);
      else if (run > 0) target.set(block.view(0, count), done);
      else block.read(offset, count, target, done);
      done += count;
      index += run || 1;
    }
    return total;
  }

  /**
   * The whole content, if one block has it all.
   * @internal
   */
  lend(): LentBytes | undefined {
    return this.#first?.length === this.#length ? this.#first : undefined;
  }

  /**
   * `write`, without checks: `roomAt` must have allowed it.
   * @internal
   */
  writeFrom(position: number, source: Uint8Array): void {
    const { blockSize } = this.#disk;
    const total = source.length;
    let index = floor(position / blockSize);
    for (let done = 0, offset = position - index * blockSize; done < total; offset = 0) {
      const run = offset === 0 && total - done > blockSize ? this.#claimRun(index, total - done) : 0;
      const count = run > 0 ? run * blockSize : min(total - done, blockSize - offset);
      const part = count === total ? source : new Bytes(source.buffer, source.byteOffset + done, count);
      const block = this.#ownBlock(index, min(offset + count, blockSize));
      if (run > 0) block.view(0, count).set(part);
      else block.write(offset, part);
      done += count;
      index += run || 1;
    }
    if (total > 0 && position + total > this.#length) this.#length = position + total;
  }

  /**
   * The same content on `disk`, which already counts its blocks but does not own them.
   * @internal
   */
  shareWith(disk: HeapDisk): RegularFile {
    const twin = new RegularFile(disk);
    twin.#length = this.#length;
    twin.#blocks = this.#blocks;
    twin.#first = this.#first;
    twin.#rest = this.#rest?.fork();
    return twin;
  }

  /**
   * Where each block starts that is not the very same in `other`, in order. Without `other`, each block that it holds.
   * @internal
   */
  blocksApartFrom(other?: RegularFile): number[] {
    const rest = (this.#rest ?? NO_BLOCKS).indexesApartFrom((other && other.#rest) ?? NO_BLOCKS);
    return [...(this.#first === (other && other.#first) ? [] : [0]), ...rest].map(
      (index) => index * this.#disk.blockSize,
    );
  }

  /**
   * The runs of blocks, between which are holes.
   * @internal
   */
  extents(): [start: number, length: number][] {
    const extents: [number, number][] = [];
    for (const start of this.blocksApartFrom()) {
      const length = min(this.#disk.blockSize, this.#length - start);
      const last = extents.at(-1);
      if (last && last[0] + last[1] === start) last[1] += length;
      else extents.push([start, length]);
    }
    return extents;
  }

  /**
   * As `writeFrom` into a hole, but it takes no block for zeros alone.
   * @internal
   */
  writeSparsely(position: number, source: Uint8Array): void {
    const { blockSize } = this.#disk;
    for (let done = 0; done < source.length; done += blockSize) {
      const part = source.subarray(done, done + blockSize);
      if (part.some((byte) => byte !== 0)) this.writeFrom(position + done, part);
    }
  }

  #blockAt(index: number): Block | undefined {
    return index === 0 ? this.#first : this.#rest?.get(index);
  }

  /** How many full blocks from `index` on lie in one stretch of memory, within `limit` bytes. */
  #fullRun(index: number, limit: number): number {
    const { blockSize } = this.#disk;
    let count = 0;
    for (let last: Block | undefined; (count + 1) * blockSize <= limit; count++) {
      const next = this.#blockAt(index + count);
      if (next?.length !== blockSize || last?.adjoins(next) === false) break;
      last = next;
    }
    return count;
  }

  /** As `fullRun`, for a caller who has `limit` bytes to write and will overwrite the whole stretch. */
  #claimRun(index: number, limit: number): number {
    const { blockSize } = this.#disk;
    let count = 0;
    for (let last: Block | undefined; (count + 1) * blockSize <= limit; count++) {
      const next = this.#ownBlock(index + count, blockSize);
      if (last?.adjoins(next) === false) break;
      next.length = blockSize;
      last = next;
    }
    return count;
  }

  /** The block at `index`, as one that no fork shares and that has room for `size` bytes. */
  #ownBlock(index: number, size: number): Block {
    const disk = this.#disk;
    const old = this.#blockAt(index);
    if (old?.owner === disk.owner && old.capacity >= size) return old;

    // A block that outgrows its room doubles, so that many small appends copy little.
    const room = old === undefined ? size : size > old.capacity ? max(size, old.capacity * 2) : old.capacity;
    const block = disk.take(room);
    if (old) old.copyTo(block);
    else {
      disk.usedBlockCount++;
      this.#blocks++;
    }
    if (index === 0) this.#first = block;
    else (this.#rest ??= new SharedTable()).set(index, block, disk.owner);
    return block;
  }

  #freeFrom(firstFreed: number): void {
    const disk = this.#disk;
    const rest = this.#rest;
    if (rest) {
      // From the end, so that the cache hands the blocks out again in their order in memory.
      for (const index of rest.indexes(firstFreed).reverse()) {
        disk.free(rest.get(index)!);
        this.#blocks--;
        if (firstFreed > 1) rest.set(index, undefined, disk.owner);
      }
      if (firstFreed <= 1) this.#rest = undefined;
    }
    if (firstFreed === 0 && this.#first) {
      disk.free(this.#first);
      this.#blocks--;
      this.#first = undefined;
    }
  }
}

/** Calls `move` with a buffer for the next bytes, until it has moved `count` of them or moves none. */
function transfer(count: number, move: (chunk: Uint8Array, done: number) => number): number {
  const buffer = new Bytes(max(0, min(count, TRANSFER_CHUNK)));
  let done = 0;
  while (done < count) {
    const moved = move(buffer.subarray(0, count - done), done);
    if (!(moved > 0)) break;
    done += moved;
  }
  return done;
}

function asBytes(view: unknown): Uint8Array {
  if (!isView(view)) throw illegalArgument('A buffer', 'a Uint8Array, or an array of them', view);
  return new Bytes(view.buffer, view.byteOffset, view.byteLength);
}

function asByteArrays(views: unknown): Uint8Array[] {
  return Array.isArray(views) ? views.map(asBytes) : [asBytes(views)];
}
