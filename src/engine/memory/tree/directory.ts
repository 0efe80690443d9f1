import type { HeapDisk } from '../disk/heap-disk';
import type { Owner } from '../disk/shared-table';
import { sortByName } from '../../path/name-bytes';
import type { Ownership } from '../../platform/permissions';
import type { DirectoryEntry } from '../../provider/provider';
import type { Timestamp } from '../../provider/timestamp';
import { EntryMap } from './entry-map';
import { InodeBase } from './inode';

export interface Entry extends DirectoryEntry {
  readonly number: number;
}

/** Up to this many changes, putting them into the last listing is quicker than sorting anew. */
const MAX_EDITS = 32;
const SMALLEST_WORTH_EDITING = 64;

/** An entry that was added or removed since a listing. */
interface Edit {
  readonly entry: Entry;
  readonly isAdded: boolean;
}

const NO_EDITS: readonly Edit[] = [];

/** Names inodes by number, under the canonical form of each name. */
export class Directory extends InodeBase {
  size = 0;
  subdirectories = 0;
  /** An earlier listing, or the directory that this was copied from, which sorts once for all its copies. */
  #listed: readonly Entry[] | Directory | undefined = undefined;
  #edits = NO_EDITS;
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
    this.#ownEntries().set(key, entry);
    this.#count(entry, 1);
  }

  remove(key: string): void {
    const entry = this.#ownEntries().set(key, undefined);
    if (entry) this.#count(entry, -1);
  }

  /** In no set order. */
  entries(): Entry[] {
    return this.#entries.collect([]);
  }

  /** Sorted once for each state of the directory, so `compare` must always be the same. */
  list(compare: (a: string, b: string) => number): readonly Entry[] {
    const earlier = this.#listed instanceof Directory ? this.#listed.list(compare) : this.#listed;
    const listing = earlier ? edited(earlier, this.#edits, compare) : sortByName(this.entries(), compare);
    this.#edits = NO_EDITS;
    return (this.#listed = listing);
  }

  /** The keys whose entries may differ in `other`. Parts that the two still share are not looked at. */
  keysApartFrom(other: Directory | undefined): Set<string> {
    return EntryMap.keysApart(this.#entries, other && other.#entries, new Set());
  }

  copyFor(disk: HeapDisk): Directory {
    const copy = this.fill(new Directory(disk.owner, this, this.born, this.#entries));
    copy.size = this.size;
    copy.subdirectories = this.subdirectories;
    copy.#listed = this.#listed ?? (this.size < SMALLEST_WORTH_EDITING ? undefined : this);
    copy.#edits = this.#edits;
    return copy;
  }

  #ownEntries(): EntryMap<Entry> {
    return (this.#entries = this.#entries.ownedBy(this.owner));
  }

  /** Keeps the sizes and the listing up to date with an entry that came or went. */
  #count(counted: Entry, change: number): void {
    this.size += change;
    if (counted.kind === 'directory') this.subdirectories += change;
    if (this.#listed === undefined) return;
    const isWorthEditing = this.size >= SMALLEST_WORTH_EDITING && this.#edits.length < MAX_EDITS;
    this.#edits = isWorthEditing ? [...this.#edits, { entry: counted, isAdded: change > 0 }] : NO_EDITS;
    if (!isWorthEditing) this.#listed = undefined;
  }
}

function edited(
  listing: readonly Entry[],
  edits: readonly Edit[],
  compare: (a: string, b: string) => number,
): readonly Entry[] {
  let result = listing;
  for (const { entry, isAdded } of edits) {
    let [low, high] = [0, result.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(result[middle]!.name, entry.name) < 0) low = middle + 1;
      else high = middle;
    }
    result = isAdded ? result.toSpliced(low, 0, entry) : result.toSpliced(result.indexOf(entry), 1);
  }
  return result;
}
