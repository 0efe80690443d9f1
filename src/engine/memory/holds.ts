/** Something that keeps an inode alive after its last name is gone: an open file, or the working directory. */
export interface Hold {
  number: number;
  /** The entry by which it was reached, kept up to date across renames. Watchers of that directory hear of writes. */
  directory: number;
  name: string;
}

/** A use of a file that a program which has it open can allow or forbid to others. */
export type Sharing = 'read' | 'write' | 'delete';

/** The hold of another program. */
export interface ForeignHold extends Hold {
  readonly shares: readonly Sharing[];
}

const NONE: ReadonlySet<Hold> = new Set();

/** The holds on a file system's inodes. They belong to one file system: forks and snapshots have none of them. */
export class Holds {
  readonly #byInode = new Map<number, Set<Hold>>();
  /** The latest hold stays out of the map until the map is needed. Most files are closed before then. */
  #newest: Hold | undefined = undefined;

  on(number: number): ReadonlySet<Hold> {
    this.#settle();
    return this.#byInode.get(number) ?? NONE;
  }

  all(): Hold[] {
    this.#settle();
    return [...this.#byInode.values()].flatMap((holds) => [...holds]);
  }

  add(hold: Hold): void {
    this.#settle();
    this.#newest = hold;
  }

  remove(hold: Hold): void {
    if (hold === this.#newest) return (this.#newest = undefined);
    this.#settle();
    const holds = this.#byInode.get(hold.number);
    if (holds === undefined || holds.size === 1) this.#byInode.delete(hold.number);
    else holds.delete(hold);
  }

  #settle(): void {
    const hold = this.#newest;
    if (hold === undefined) return;
    this.#newest = undefined;
    const holds = this.#byInode.get(hold.number);
    if (holds) holds.add(hold);
    else this.#byInode.set(hold.number, new Set([hold]));
  }
}
