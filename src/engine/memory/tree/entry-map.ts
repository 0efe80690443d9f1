import type { Owner } from '../disk/shared-table';

const LEAF_LIMIT = 64;
const BITS = 4;
const WIDTH = 1 << BITS;
const HASH_BITS = 32;
const { imul } = Math;

/**
 * A map from names that is copied on write, in parts. A small one is a single `Map`. A large one is a trie of
 * small ones, chosen by a hash of the key, so a new owner's first write copies one path and not the whole.
 */
export class EntryMap<T> {
  readonly #owner: Owner;
  /** Set in a leaf. */
  #entries: Map<string, T> | undefined;
  /** Set in a branch. */
  #children: (EntryMap<T> | undefined)[] | undefined;

  private constructor(
    owner: Owner,
    entries: Map<string, T> | undefined,
    children: (EntryMap<T> | undefined)[] | undefined,
  ) {
    this.#owner = owner;
    this.#entries = entries;
    this.#children = children;
  }

  static empty<T>(owner: Owner): EntryMap<T> {
    return new EntryMap<T>(owner, new Map(), undefined);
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
    if (this.#entries !== undefined) return this.#entries.get(key);
    let hash = hashOf(key);
    let node = this.#children?.[hash & (WIDTH - 1)];
    while (node !== undefined && node.#children !== undefined) node = node.#children[(hash >>>= BITS) & (WIDTH - 1)];
    return node && node.#entries?.get(key);
  }

  /** This map if `owner` owns it, else a copy that it owns. Only such a map may be changed. */
  ownedBy(owner: Owner): EntryMap<T> {
    if (this.#owner === owner) return this;
    return new EntryMap(owner, this.#entries && new Map(this.#entries), this.#children?.slice());
  }

  /** `undefined` removes the key. */
  set(key: string, value: T | undefined): void {
    this.#setBelow(key, value, this.#children ? hashOf(key) : 0, 0);
  }

  /** Adds the values to `into`, in no set order. */
  collect(into: T[]): T[] {
    if (this.#entries) for (const value of this.#entries.values()) into.push(value);
    else this.#children?.forEach((child) => child?.collect(into));
    return into;
  }

  *#pairs(): Generator<[string, T]> {
    if (this.#entries) yield* this.#entries;
    for (const child of this.#children ?? []) if (child) yield* child.#pairs();
  }

  #setBelow(key: string, value: T | undefined, hash: number, shift: number): void {
    const children = this.#children;
    const entries = this.#entries;
    const owner = this.#owner;
    if (children) {
      const slot = (hash >>> shift) & (WIDTH - 1);
      const child = (children[slot] = children[slot]?.ownedBy(owner) ?? EntryMap.empty(owner));
      child.#setBelow(key, value, hash, shift + BITS);
      if (child.#entries?.size === 0) children[slot] = undefined;
    } else if (value === undefined) {
      entries?.delete(key);
    } else if (entries && entries.set(key, value).size > LEAF_LIMIT && shift < HASH_BITS) {
      this.#entries = undefined;
      this.#children = new Array<undefined>(WIDTH).fill(undefined);
      for (const [each, eachValue] of entries) this.#setBelow(each, eachValue, hashOf(each), shift);
    }
  }
}

/** FNV-1a, with its high bits folded into the low ones, which are used first. */
function hashOf(key: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < key.length; index++) hash = imul(hash ^ key.charCodeAt(index), 0x01000193);
  return hash ^ (hash >>> 15);
}
