import { Buffer } from 'node:buffer';
import { Failure } from '../../engine/errors/failure';
import { readInFile } from '../../engine/memory/operations/mount';
import type { MemoryStore } from '../../engine/memory/memory-store';
import type { Attributes, OpenFile, Outcome } from '../../engine/provider/provider';
import type { FileInode } from '../../engine/memory/tree/inode';
import { ForwardingFile } from '../../engine/provider/forwarding-file';
import { memberOf, orFailure } from './archive-source';
import { compress, MAX_WHOLE_SIZE, type Compressed } from './format/compression';
import type { EntryCursor } from './format/entry-cursor';
import { Method, NO_BYTES, type Entry } from './format/records';

/** How many bytes of inflated entries are kept in case they are read again. */
const CACHE_SIZE = 64 * 1024 ** 2;

/** A larger entry is read in pieces. */
const LARGE_SIZE = 8 * 1024 ** 2;

/** The bytes of a zip file system's files: in the archive while they are untouched, and else in memory. */
export class Contents {
  /** The sizes of the inflated entries by inode number, the least recently opened first. */
  readonly #cached = new Map<number, number>();
  #cachedBytes = 0;
  readonly #store: MemoryStore;
  readonly #method: number;
  readonly #openCursor: (entry: Entry) => EntryCursor;

  constructor(store: MemoryStore, method: number, openCursor: (entry: Entry) => EntryCursor) {
    this.#store = store;
    this.#method = method;
    this.#openCursor = openCursor;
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

  /**
   * Opens a file for reading only. `open` opens it in memory, which inflates the entry whole, so a large one that is
   * not there yet is read through a cursor instead.
   */
  openForReading(file: Attributes, open: () => OpenFile | Failure): OpenFile | Failure {
    const node = file.size > LARGE_SIZE ? this.#find(file.inode) : undefined;
    const entry = node?.extras?.unread && memberOf(file)?.entry;
    if (node === undefined || entry === undefined) return open();

    const own = this.#store.tree.edit(node);
    const { extras } = own;
    own.extras = { ...extras, unread: undefined };
    const hollow = open();
    own.extras = extras;
    if (hollow instanceof Failure) return hollow;
    const cursor = orFailure(() => this.#openCursor(entry));
    if (cursor instanceof Failure) return hollow.close() ?? cursor;
    return new HollowFile(hollow, (target, position) => this.#fill(file, cursor, target, position));
  }

  /** Leaves `target` alone if the file has come into memory since it was opened. */
  #fill(file: Attributes, cursor: EntryCursor, target: Uint8Array, position: number): Outcome {
    const node = this.#find(file.inode);
    if (!node?.extras?.unread) return undefined;
    if (cursor.repeated <= file.size || file.size > MAX_WHOLE_SIZE)
      return orFailure(() => void cursor.read(target, position));
    // The reader keeps going back, so it is quicker to inflate the entry once.
    const failure = readInFile(this.#store, node);
    if (failure) return failure;
    this.#find(file.inode)?.content.readInto(position, target);
    this.opened(file);
    return undefined;
  }

  /** Notes that a file is open, and lets older entries go, so that reading a whole archive does not fill the heap. */
  opened({ inode, size }: Attributes): void {
    const extras = this.#find(inode)?.extras;
    if (extras?.source === undefined || extras.unread) return;
    this.#uncount(inode);
    this.#cached.set(inode, size);
    this.#cachedBytes += size;
    for (const number of this.#cached.keys()) {
      if (this.#cachedBytes - size <= CACHE_SIZE) return;
      if (this.#store.holds.on(number).size === 0) this.#evict(number);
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

/** An open file that is all zeros in memory. The inner file checks each read and keeps the position; `fill` gives the bytes. */
class HollowFile extends ForwardingFile {
  readonly #fill: (target: Uint8Array, position: number) => Outcome;

  constructor(inner: OpenFile, fill: (target: Uint8Array, position: number) => Outcome) {
    super(inner);
    this.#fill = fill;
  }

  override read(target: Uint8Array, position: number | null): number | Failure {
    const before = this.position;
    const count = super.read(target, position);
    if (count instanceof Failure || count === 0) return count;
    const failure = this.#fill(target.subarray(0, count), position ?? before);
    if (failure) this.position = before;
    return failure ?? count;
  }
}
