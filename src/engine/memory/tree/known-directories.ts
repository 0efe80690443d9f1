import type { User } from '../../platform/permissions';

const LIMIT = 4096;
const SLOTS = 256;
/** How many characters at the end of a path choose its slot. */
const TELLING_LENGTH = 4;

interface Known {
  readonly path: string;
  readonly number: number;
  /** That of the `KnownDirectories` which has it. */
  readonly era: number;
}

/** The last one that any tree used in each slot. Comparing a path with it takes half as long as hashing the path. */
const recent = new Array<Known | undefined>(SLOTS).fill(undefined);
let eraCount = 0;

/**
 * The directories that link-free paths led one user to, so that a look-up walks only its last name. It must be told
 * when a directory moves or is removed, and cleared when one may have become unsearchable or the working directory
 * changes. It may still give a directory that has been removed.
 */
export class KnownDirectories {
  #byPath: Map<string, Known> | undefined = undefined;
  #user: User | undefined = undefined;
  /** Each new `#byPath` has a number of its own. */
  #era = 0;
  /** No path leads through a directory with a higher number. */
  #highest = 0;
  /** Whether a path has `..` in it, and so may lead through a directory that is empty. */
  #hasDetours = false;

  /** The directory whose path is the text up to `end`. */
  get(text: string, end: number, user: User): number | undefined {
    if (user !== this.#user) return undefined;
    const slot = slotOf(text, end);
    const likely = recent[slot];
    if (likely?.era === this.#era && likely.path.length === end && text.lastIndexOf(likely.path, 0) === 0)
      return likely.number;
    const known = this.#byPath?.get(text.slice(0, end));
    return known && (recent[slot] = known).number;
  }

  /** @param highest The highest number on the way since the last known directory, the first and the last included. */
  add(path: string, user: User, number: number, highest: number): void {
    if (this.#byPath === undefined || user !== this.#user || this.#byPath.size === LIMIT) {
      this.#byPath = new Map();
      this.#user = user;
      this.#era = ++eraCount;
    }
    const known = { path, number, era: this.#era };
    this.#byPath.set(path, known);
    recent[slotOf(path, path.length)] = known;
    if (highest > this.#highest) this.#highest = highest;
    this.#hasDetours ||= path.includes('..');
  }

  /** Drops the paths that lead to a directory or through it. */
  forget(number: number): void {
    if (number <= this.#highest) this.clear();
  }

  /** The same for one that is empty, where the paths that end in it may stay. So removing a tree walks no path anew. */
  forgetEmpty(number: number): void {
    if (this.#hasDetours) this.forget(number);
  }

  clear(): void {
    this.#user = this.#byPath = undefined;
    this.#highest = 0;
    this.#hasDetours = false;
  }
}

/** The last character, which is always a separator, is left out. */
function slotOf(text: string, end: number): number {
  let hash = end;
  for (let at = Math.max(0, end - 1 - TELLING_LENGTH); at < end - 1; at++) hash = hash * 11 + text.charCodeAt(at);
  return hash & (SLOTS - 1);
}
