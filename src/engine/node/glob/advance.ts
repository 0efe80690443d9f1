import { GLOB_VERSION } from './glob-options';
import type { Progress } from './pattern';

/** A directory's entry, as a pattern meets it. */
export interface Candidate {
  readonly name: string;
  /** A link is one only if it is followed. */
  readonly isDirectory: boolean;
  /** A link that is not followed. */
  readonly isLink: boolean;
}

/** What a pattern makes of one entry. */
export class Advance {
  isMatch = false;
  /** With `blocked`, its progress below the entry. */
  readonly positions = new Set<number>();
  readonly blocked = new Set<number>();
  readonly #progress: Progress;
  readonly #entry: Candidate;
  readonly #isComplete: boolean;

  /** @param isComplete Whether the pattern may end in the entry's directory, and so has been answered there. */
  constructor(progress: Progress, entry: Candidate, isComplete: boolean) {
    this.#progress = progress;
    this.#entry = entry;
    this.#isComplete = isComplete;
  }

  /** `**` passes over a name that starts with a dot, unless the part after it asks for that name. */
  isHiddenFrom(globstar: number): boolean {
    const { pattern } = this.#progress;
    let next = globstar;
    while (pattern.isGlobstarAt(next)) next++;
    return this.#entry.name.startsWith('.') && !pattern.matchesAt(next, this.#entry.name);
  }

  byGlobstar(position: number): void {
    const { pattern, blocked } = this.#progress;
    const { name, isDirectory, isLink } = this.#entry;
    const isFree = !blocked.has(position);
    if (isFree && isDirectory) this.positions.add(position);
    else if (isFree && position === pattern.last) this.isMatch = true;

    // It may also stand for no name at all, and leave this one to the next part.
    const nextMatches = pattern.matchesAt(position + 1, name);
    if (nextMatches && position + 1 === pattern.last && !this.#isComplete) this.isMatch = true;
    else if (nextMatches && isDirectory) this.positions.add(position + 2);

    const mayHaveEntries = isDirectory || (isLink && GLOB_VERSION < 26);
    if (isFree && mayHaveEntries && (nextMatches || pattern.literalAt(0) === '.')) this.positions.add(position + 1);
    if (isLink) this.blocked.add(position);
  }

  /** A literal at the end needs no listing, and is looked up by name. */
  byLiteral(position: number): void {
    const { pattern } = this.#progress;
    const { name } = this.#entry;
    if (position !== pattern.last && pattern.matchesAt(position, name)) this.positions.add(position + 1);
    else if (pattern.literalAt(position) !== '.' || !pattern.matchesAt(position + 1, name)) return;
    else if (position + 1 === pattern.last) this.isMatch = true;
    else this.positions.add(position + 2);
  }

  byWildcard(position: number): void {
    const { pattern } = this.#progress;
    if (!pattern.matchesAt(position, this.#entry.name)) return;
    if (position === pattern.last) this.isMatch = true;
    else if (this.#entry.isDirectory) this.positions.add(position + 1);
  }
}
