import { Buffer } from 'node:buffer';
import type { MemoryStore } from '../../engine/memory/memory-store';
import type { Attributes } from '../../engine/provider/provider';
import type { FileInode } from '../../engine/memory/tree/inode';
import { memberOf } from './archive-source';
import { compress, type Compressed } from './format/compression';
import { Method, NO_BYTES, type Entry } from './format/records';

/** How many bytes of inflated entries are kept in case they are read again. */
const CACHE_SIZE = 64 * 1024 ** 2;

/** The bytes of a zip file system's files: in the archive while they are untouched, and else in memory. */
export class Contents {
  /** The sizes of the inflated entries by inode number, the least recently opened first. */
  readonly #cached = new Map<number, number>();
  #cachedBytes = 0;
  readonly #store: MemoryStore;
  readonly #method: number;

  constructor(store: MemoryStore, method: number) {
    this.#store = store;
    this.#method = method;
  }

  /** The entry that still holds the bytes of this file, if one does. */
  untouchedEntry(file: Attributes): Entry | undefined {
    const isUntouched = file.kind === 'directory' || this.#find(file.inode)?.extras?.source !== undefined;
    return isUntouched ? memberOf(file)?.entry : undefined;
  }

  /** For a file that has no untouched entry. */
  compress(file: Attributes): Compressed {
    const node = this.#find(file.inode);
    if (node === undefined) return compress(NO_BYTES, Method.STORED);
    const bytes = Buffer.allocUnsafe(node.content.size());
    node.content.readInto(0, bytes);
    return compress(bytes, this.#method);
  }

  /** Notes that a file is open, and lets older entries go, so that reading a whole archive does not fill the heap. */
  opened({ inode, size }: Attributes): void {
    if (this.#find(inode)?.extras?.source === undefined) return;
    this.#uncount(inode);
    this.#cached.set(inode, size);
    this.#cachedBytes += size;
    for (const number of this.#cached.keys()) {
      if (this.#cachedBytes - size <= CACHE_SIZE) return;
      if (this.#store.holds.on(number).length === 0) this.#evict(number);
    }
  }

  #evict(number: number): void {
    this.#uncount(number);
    const node = this.#find(number);
    const source = node?.extras?.source;
    if (node === undefined || source === undefined) return;
    const own = this.#store.tree.edit(node);
    own.content.truncate(0);
    own.content.resize(source.size);
    own.extras = { ...own.extras, unread: source };
  }

  #uncount(number: number): void {
    this.#cachedBytes -= this.#cached.get(number) ?? 0;
    this.#cached.delete(number);
  }

  #find(number: number): FileInode | undefined {
    const node = this.#store.tree.find(number);
    return node?.kind === 'file' ? node : undefined;
  }
}
