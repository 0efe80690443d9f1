import type { HeapDisk } from '../disk/heap-disk';
import type { Owner } from '../disk/shared-table';
import type { Ownership } from '../../platform/permissions';
import type { DirectoryEntry } from '../../provider/provider';
import type { Timestamp } from '../../provider/timestamp';
import { EntryMap } from './entry-map';
import { InodeBase } from './inode';

export interface Entry extends DirectoryEntry {
  readonly number: number;
}

/** Names inodes by number, under the canonical form of each name. */
export class Directory extends InodeBase {
  size = 0;
  subdirectories = 0;
  #listing: readonly Entry[] | undefined = undefined;
  #entries: EntryMap<Entry>;

  constructor(owner: Owner, ownership: Ownership, time: Timestamp, entries: EntryMap<Entry> = EntryMap.empty(owner)) {
    super(owner, ownership, time);
    this.#entries = entries;
  }

  get kind(): 'directory' {
    return 'directory';
  }

  get isRoot(): boolean {
    return this.parent === this.number;
  }

  get(key: string): Entry | undefined {
    return this.#entries.get(key);
  }

  /** The key must be free. */
  add(key: string, entry: Entry): void {
    this.#put(key, entry, entry, 1);
  }

  remove(key: string): void {
    const entry = this.#entries.get(key);
    if (entry) this.#put(key, undefined, entry, -1);
  }

  /** In no set order. */
  entries(): Entry[] {
    return this.#entries.collect([]);
  }

  /** Sorted once for each state of the directory, so `compare` must always be the same. */
  list(compare: (a: string, b: string) => number): readonly Entry[] {
    return (this.#listing ??= this.entries().sort((a, b) => compare(a.name, b.name)));
  }

  /** The keys whose entries may differ in `other`. Parts that the two still share are not looked at. */
  keysApartFrom(other: Directory | undefined): Set<string> {
    return EntryMap.keysApart(this.#entries, other && other.#entries, new Set());
  }

  copyFor(disk: HeapDisk): Directory {
    const copy = this.fill(new Directory(disk.owner, this, this.born, this.#entries));
    copy.size = this.size;
    copy.subdirectories = this.subdirectories;
    copy.#listing = this.#listing;
    return copy;
  }

  #put(key: string, value: Entry | undefined, counted: Entry, change: number): void {
    this.#entries = this.#entries.ownedBy(this.owner);
    this.#entries.set(key, value);
    this.size += change;
    if (counted.kind === 'directory') this.subdirectories += change;
    this.#listing = undefined;
  }
}
