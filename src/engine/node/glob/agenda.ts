import type { Pattern, Progress } from './pattern';

export type Visit = readonly [path: string, patterns: Progress[]];

/** Where a search has yet to go, and where it has been. It goes to the place that was found last. */
export class Agenda {
  readonly #waiting: Visit[] = [];
  /** What the present visit has found. */
  readonly #found = new Map<string, Progress[]>();
  /** For each path, the rests of the patterns that have been tried there. */
  readonly #tried = new Map<string, Set<string>>();

  get isEmpty(): boolean {
    return this.#waiting.length === 0 && this.#found.size === 0;
  }

  add(path: string, progress: Progress): void {
    const patterns = this.#found.get(path);
    if (patterns) patterns.push(progress);
    else this.#found.set(path, [progress]);
  }

  hasJustFound(path: string): boolean {
    return this.#found.has(path);
  }

  take(): Visit | undefined {
    for (const visit of this.#found) this.#waiting.push(visit);
    this.#found.clear();
    return this.#waiting.pop();
  }

  /** Notes a try, and returns whether all of it is new. */
  markTried(path: string, { pattern, positions }: Progress): boolean {
    const rests = this.#tried.get(path) ?? new Set();
    const before = rests.size;
    for (const position of positions) rests.add(pattern.restFrom(position));
    this.#tried.set(path, rests);
    return rests.size === before + positions.size;
  }

  hasTried(path: string, pattern: Pattern, position: number): boolean {
    return this.#tried.get(path)?.has(pattern.restFrom(position)) ?? false;
  }
}
