import { Buffer } from '../../../runtime/bytes';
import { isDeepStrictEqual } from '../../../runtime/values';
import { Failure } from '../../errors/failure';
import { compareBytes, nameToText } from '../../path/name-bytes';
import { toNanoseconds } from '../../provider/timestamp';
import { isHidden } from '../operations/unlisted';
import type { Directory, Entry } from '../tree/directory';
import { EntryMap } from '../tree/entry-map';
import type { FileInode, Inode } from '../tree/inode';
import type { MemoryStore } from '../memory-store';
import { whole } from './whole';

/** Absolute paths, in order. A directory that came or went is listed with all that is in it. */
export interface Difference {
  readonly added: string[];
  readonly removed: string[];
  /** Those with another kind, content, link target, mode, owner or attribute. */
  readonly changed: string[];
}

/** What a path holds before and after. */
type Pair = readonly [path: string, before: Inode | undefined, after: Inode | undefined];

/** Compares two throwaway forks, into which it may read mounted files. It skips the inodes that the two share. */
export class Comparison {
  /** By directory: the keys under which something may have changed. */
  readonly #suspects = new Map<number, Set<string>>();
  /** Set if a file has changed whose names are not all known. */
  #searchesEverywhere = false;
  readonly #before: MemoryStore;
  readonly #after: MemoryStore;
  readonly #comparesTimes: boolean;

  constructor(before: MemoryStore, after: MemoryStore, comparesTimes: boolean) {
    this.#before = before;
    this.#after = after;
    this.#comparesTimes = comparesTimes;
  }

  run(): Difference {
    this.#findSuspects();
    const difference: Difference = { added: [], removed: [], changed: [] };
    const pending = this.#pairRoots();
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      const [path, before, after] = pair;
      if (!before) difference.added.push(path);
      else if (!after) difference.removed.push(path);
      else if (!this.#isSame(before, after)) difference.changed.push(path);
      for (const child of this.#pairEntries(path, asDirectory(before), asDirectory(after))) pending.push(child);
    }
    const tidy = (paths: string[]): string[] => paths.sort(compareBytes).map(nameToText);
    return { added: tidy(difference.added), removed: tidy(difference.removed), changed: tidy(difference.changed) };
  }

  #findSuspects(): void {
    const traced = new Set<number>();
    for (const number of this.#before.tree.numbersApartFrom(this.#after.tree)) {
      const [before, after] = [this.#before.tree.find(number), this.#after.tree.find(number)];
      // An inode that only one side has is found through its directory's entries.
      if (!before || !after || before.origin !== after.origin) continue;
      if (after.kind === 'directory' || !this.#isSame(before, after)) this.#suspect(after, traced);
    }
  }

  #suspect(start: Inode, traced: Set<number>): void {
    const { tree, configuration } = this.#after;
    for (let node = start; node.links > 0 && !traced.has(node.number);) {
      traced.add(node.number);
      // A root, or a directory of streams, whose owner has changed too.
      if (node.parent === node.number) return;
      const parent = asDirectory(tree.find(node.parent));
      const key = configuration.names.canonical(node.name);
      if (node.links > 1 || parent?.get(key)?.number !== node.number) return void (this.#searchesEverywhere = true);
      const keys = this.#suspects.get(parent.number) ?? new Set();
      this.#suspects.set(parent.number, keys.add(key));
      node = parent;
    }
  }

  #pairRoots(): Pair[] {
    const { names } = this.#after.configuration;
    const roots = [...this.#before.configuration.roots, ...this.#after.configuration.roots];
    const byKey = new Map(roots.map((root) => [names.canonical(root), root]));
    return [...byKey].map(([key, root]) => [root, this.#before.tree.root(key), this.#after.tree.root(key)]);
  }

  #pairEntries(path: string, first: Directory | undefined, second: Directory | undefined): Pair[] {
    if (!first && !second) return [];
    const sharesSource = first?.extras?.unread === second?.extras?.unread;
    const before = first && current(this.#before, sharesSource ? first : whole(this.#before, first));
    const after = second && current(this.#after, sharesSource ? second : whole(this.#after, second));
    const { pathType } = this.#after.configuration;
    const keys = this.#keysToCompare(before, after);
    if (before?.extras?.lower ?? after?.extras?.lower) this.#findLowerEntries(before, after, keys);
    const pairs: Pair[] = [];
    for (const key of keys) {
      const [old, present] = [shownEntry(this.#before, before, key), shownEntry(this.#after, after, key)];
      const [was, is] = [old && this.#before.tree.get(old.number), present && this.#after.tree.get(present.number)];
      if (old && old.name === present?.name) {
        pairs.push([pathType.childOf(path, old.name), was, is]);
      } else {
        if (old) pairs.push([pathType.childOf(path, old.name), was, undefined]);
        if (present) pairs.push([pathType.childOf(path, present.name), undefined, is]);
      }
    }
    return pairs;
  }

  /** In an overlay, adds the keys under which lower entries may differ, and has both sides look every key up. */
  #findLowerEntries(before: Directory | undefined, after: Directory | undefined, keys: Set<string>): void {
    const [old, present] = [before?.extras, after?.extras];
    const { canonical } = this.#after.configuration.names;
    const names = new Map<string, string>();
    for (const key of EntryMap.keysApart(old?.removed, present?.removed, keys)) {
      const name =
        before?.get(key)?.name ?? after?.get(key)?.name ?? old?.removed?.get(key) ?? present?.removed?.get(key);
      if (name !== undefined) names.set(key, name);
    }
    if (old?.lower?.path !== present?.lower?.path) {
      for (const listing of [old?.lower?.list(), present?.lower?.list()]) {
        if (listing && !(listing instanceof Failure)) for (const { name } of listing) names.set(canonical(name), name);
      }
    }
    for (const [key, name] of names) {
      keys.add(key);
      if (before) this.#before.findInOverlay(before, name, key, false);
      if (after) this.#after.findInOverlay(after, name, key, false);
    }
  }

  #keysToCompare(before: Directory | undefined, after: Directory | undefined): Set<string> {
    if (!before || !after || this.#searchesEverywhere) {
      return new Set([...(before?.keysApartFrom(undefined) ?? []), ...(after?.keysApartFrom(undefined) ?? [])]);
    }
    return new Set([...before.keysApartFrom(after), ...(this.#suspects.get(after.number) ?? [])]);
  }

  #isSame(before: Inode, after: Inode): boolean {
    if (!this.#hasSameStreams(before, after)) return false;
    if (before === after || (before.extras?.isMirror && after.extras?.isMirror && sharesLower(before, after)))
      return true;
    if (before.mode !== after.mode || before.uid !== after.uid || before.gid !== after.gid) return false;
    if (this.#comparesTimes && toNanoseconds(before.modified) !== toNanoseconds(after.modified)) return false;
    if (!isDeepStrictEqual(before.extras?.attributes ?? NONE, after.extras?.attributes ?? NONE)) return false;
    if (before.kind === 'file' && after.kind === 'file') return this.#hasSameBytes(before, after);
    if (before.kind === 'link' && after.kind === 'link') return before.target === after.target;
    return before.kind === after.kind;
  }

  #hasSameStreams(before: Inode, after: Inode): boolean {
    if ((before.extras?.dataStreams ?? after.extras?.dataStreams) === undefined) return true;
    const [old, present] = [dataStreamsOf(this.#before, before), dataStreamsOf(this.#after, after)];
    const isKept = ([name, stream]: [string, FileInode]): boolean => {
      const other = present.get(name);
      return other !== undefined && this.#hasSameBytes(stream, other);
    };
    return old.size === present.size && [...old].every(isKept);
  }

  #hasSameBytes(first: FileInode, second: FileInode): boolean {
    if (first.extras?.source && first.extras.source === second.extras?.source) return true;
    if (sharesLower(first, second)) return true;
    if (first.content.size() !== second.content.size()) return false;
    const [before, after] = [whole(this.#before, first).content, whole(this.#after, second).content];
    const sizes = [this.#before.configuration.blockSize, this.#after.configuration.blockSize];
    const starts =
      sizes[0] === sizes[1] ? before.blocksApartFrom(after) : [...before.blocksApartFrom(), ...after.blocksApartFrom()];
    return starts.every((start) => {
      const length = Math.min(Math.max(...sizes), before.size() - start);
      const [old, present] = [Buffer.alloc(length), Buffer.alloc(length)];
      before.readInto(start, old);
      after.readInto(start, present);
      return old.equals(present);
    });
  }
}

const NONE = new Map<string, unknown>();

/** An overlay's directory gains entries while it is compared, so it must be the object that its tree changes. */
function current({ tree }: MemoryStore, directory: Directory): Directory {
  return directory.extras?.lower ? tree.edit(directory) : directory;
}

function shownEntry({ tree }: MemoryStore, directory: Directory | undefined, key: string): Entry | undefined {
  const entry = directory?.get(key);
  const node = entry && tree.get(entry.number);
  return node && (node.kind === 'link' ? node.extras?.isUnlisted : isHidden(tree, node)) ? undefined : entry;
}

function sharesLower({ extras: first }: Inode, { extras: second }: Inode): boolean {
  return first?.lower !== undefined && first.lower.path === second?.lower?.path;
}

function asDirectory(node: Inode | undefined): Directory | undefined {
  return node?.kind === 'directory' ? node : undefined;
}

function dataStreamsOf({ tree }: MemoryStore, node: Inode): Map<string, FileInode> {
  // Streams are files.
  return new Map(tree.dataStreamsOf(node).map((stream) => [stream.name, stream as FileInode]));
}
