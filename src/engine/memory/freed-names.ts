import { toMilliseconds, type Timestamp } from '../provider/timestamp';
import type { Inode } from './tree/inode';
import type { Location } from './tree/look-up';
import type { Tree } from './tree/tree';

/** As many as Windows keeps by default. */
const LIMIT = 1024;

type Place = Pick<Location, 'directory' | 'key'>;

/**
 * Windows's "tunneling": a file that takes a name soon after another file lost it gets that file's birth time, so that
 * saving by replacement looks like a change. Forks and snapshots do not have these names.
 */
export class FreedNames {
  readonly #byPlace = new Map<string, { readonly born: Timestamp; readonly until: number }>();
  readonly #milliseconds: number;

  constructor(milliseconds: number) {
    this.#milliseconds = milliseconds;
  }

  add(place: Place, node: Inode, now: Timestamp): void {
    if (node.kind !== 'file') return;
    if (this.#byPlace.size === LIMIT) this.clear();
    this.#byPlace.set(keyOf(place), { born: node.born, until: toMilliseconds(now) + this.#milliseconds });
  }

  /** For a file that has just got the name at `place`. */
  passOn(tree: Tree, place: Place, node: Inode, now: Timestamp): void {
    const freed = this.#byPlace.size > 0 && node.kind === 'file' ? this.#byPlace.get(keyOf(place)) : undefined;
    if (freed && toMilliseconds(now) < freed.until) tree.edit(node).born = freed.born;
  }

  clear(): void {
    this.#byPlace.clear();
  }
}

function keyOf({ directory, key }: Place): string {
  return `${directory.number}/${key}`;
}
