import type { Owner } from '../disk/shared-table';

const LEAF_LIMIT = 64;
const BITS = 4;
const WIDTH = 1 << BITS;
/** Few enough that V8 keeps a hash as a small integer. */
const HASH_BITS = 28;
/** How many cells a leaf has for each entry: the hash, the key and the value. */
const STRIDE = 3;
const { imul } = Math;

/**
 * A map from names that is copied on write, in parts. A small one is a single list. A large one is a trie of small
 * ones, chosen by a hash of the key, so a new owner's first write copies one path and not the whole. It uses no `Map`,
 * since a key is mostly a new slice of a path, which V8 takes longer to hash than this takes to find.
 */
export class EntryMap<T> {
  readonly #owner: Owner;
  /** Empty in a branch. */
  #cells: (number | string | T)[];
  /** Set in a branch. */
  #children: (EntryMap<T> | undefined)[] | undefined;

  private constructor(owner: Owner, cells: (number | string | T)[], children: (EntryMap<T> | undefined)[] | undefined) {
    this.#owner = owner;
    this.#cells = cells;
    this.#children = children;
  }

  static empty<T>(owner: Owner): EntryMap<T> {
    return new EntryMap<T>(owner, [], undefined);
  }

  /** Adds to `into` the keys that do not have the same value in both. */
  static keysApart<T>(a: EntryMap<T> | undefined, b: EntryMap<T> | undefined, into: Set<string>): Set<string> {
    if (a === b) return into;
    if (a && a.#children && b && b.#children) {
      for (let slot = 0; slot < WIDTH; slot++) EntryMap.keysApart(a.#children[slot], b.#children[slot], into);
      return into;
    }
    const [inA, inB] = [new Map(a && a.#pairs()), new Map(b && b.#pairs())];
    for (const key of [...inA.keys(), ...inB.keys()]) if (inA.get(key) !== inB.get(key)) into.add(key);
    return into;
  }

  get(key: string): T | undefined {
    return this.#getBelow(key, hashOf(key), 0);
  }

  /** This map if `owner` owns it, else a copy that it owns. Only such a map may be changed. */
  ownedBy(owner: Owner): EntryMap<T> {
    return this.#owner === owner ? this : new EntryMap(owner, this.#cells.slice(), this.#children?.slice());
  }

  /** `undefined` removes the key. Returns the value that it had. */
  set(key: string, value: T | undefined): T | undefined {
    return this.#setBelow(key, value, hashOf(key), 0);
  }

  /** Adds the values to `into`, in no set order. */
  collect(into: T[]): T[] {
    for (let at = 0; at < this.#cells.length; at += STRIDE) into.push(this.#valueAt(at));
    this.#children?.forEach((child) => child?.collect(into));
    return into;
  }

  *#pairs(): Generator<[string, T]> {
    for (let at = 0; at < this.#cells.length; at += STRIDE) yield [this.#cells[at + 1] as string, this.#valueAt(at)];
    for (const child of this.#children ?? []) if (child) yield* child.#pairs();
  }

  #valueAt(at: number): T {
    return this.#cells[at + 2] as T;
  }

  /** Where the key's cells start in this leaf, or -1. */
  #find(key: string, hash: number): number {
    const cells = this.#cells;
    for (let at = 0; at < cells.length; at += STRIDE) if (cells[at] === hash && cells[at + 1] === key) return at;
    return -1;
  }

  #getBelow(key: string, hash: number, shift: number): T | undefined {
    if (this.#children) {
      const child = this.#children[(hash >>> shift) & (WIDTH - 1)];
      return child && child.#getBelow(key, hash, shift + BITS);
    }
    const at = this.#find(key, hash);
    return at < 0 ? undefined : this.#valueAt(at);
  }

  #setBelow(key: string, value: T | undefined, hash: number, shift: number): T | undefined {
    const children = this.#children;
    const cells = this.#cells;
    if (children) {
      const slot = (hash >>> shift) & (WIDTH - 1);
      const child = (children[slot] = children[slot]?.ownedBy(this.#owner) ?? EntryMap.empty(this.#owner));
      const before = child.#setBelow(key, value, hash, shift + BITS);
      if (child.#cells.length === 0 && !child.#children) children[slot] = undefined;
      return before;
    }
    const at = this.#find(key, hash);
    if (at < 0) {
      if (value !== undefined && cells.push(hash, key, value) > LEAF_LIMIT * STRIDE && shift < HASH_BITS)
        this.#split(shift);
      return undefined;
    }
    const before = this.#valueAt(at);
    if (value !== undefined) cells[at + 2] = value;
    else {
      // The last entry takes its place.
      for (let cell = at + STRIDE - 1; cell >= at; cell--) {
        cells[cell] = cells[cells.length - 1]!;
        cells.pop();
      }
    }
    return before;
  }

  #split(shift: number): void {
    const cells = this.#cells;
    this.#cells = [];
    this.#children = new Array<undefined>(WIDTH).fill(undefined);
    for (let at = 0; at < cells.length; at += STRIDE)
      this.#setBelow(cells[at + 1] as string, cells[at + 2] as T, cells[at] as number, shift);
  }
}

/** FNV-1a, with its high bits folded into the low ones, which are used first. */
function hashOf(key: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < key.length; index++) hash = imul(hash ^ key.charCodeAt(index), 0x01000193);
  return (hash ^ (hash >>> 15)) & ((1 << HASH_BITS) - 1);
}
