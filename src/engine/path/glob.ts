import { parseGlob, type GlobStep, type Range } from './glob-syntax';
import type { NormalizedPattern } from './normalized-pattern';
import { PathNormalization } from './path-normalization';
import type { PathType } from './path-type';

/**
 * A glob in Java's syntax: `*`, `**`, `?`, `[a-z]`, `[!a-z]`, `{a,b}`, and `\` to escape.
 *
 * It follows all the ways to match at once and never goes back, and each star that it reaches makes the steps
 * before it needless. So the time usually grows with the length of the text alone, and at worst with that times
 * the length of the glob.
 */
export class Glob implements NormalizedPattern {
  readonly #steps: readonly GlobStep[];
  readonly #separators: readonly string[];
  readonly #form: PathNormalization | undefined;
  readonly #folding: PathNormalization | undefined;
  /** For each step, the last round in which it was reached. */
  readonly #reached: Float64Array;
  #round = 0;

  /** Throws a `PatternSyntaxException` for a malformed glob. */
  constructor(glob: string, pathType: PathType, normalizations: readonly PathNormalization[] = []) {
    this.#separators = [pathType.separator, ...pathType.otherSeparators];
    this.#form = normalizations.find(({ kind }) => kind === 'form');
    this.#folding = normalizations.find(({ kind }) => kind === 'folding');
    this.#steps = parseGlob(this.#compose(glob), this.#separators).map((step) =>
      step.kind === 'literal' ? { ...step, character: this.#fold(step.character) } : step,
    );
    this.#reached = new Float64Array(this.#steps.length + 1);
  }

  test(text: string): boolean {
    let live = this.#spread([0]);
    for (const original of this.#compose(text)) {
      const isSeparator = this.#separators.includes(original);
      const character = this.#fold(original);
      const next: number[] = [];
      for (const index of live) {
        const step = this.#steps[index];
        if (step && this.#takes(step, character, isSeparator)) next.push(step.kind === 'star' ? index : index + 1);
      }
      if (next.length === 0) return false;
      live = this.#spread(next);
    }
    return live.includes(this.#steps.length);
  }

  #takes(step: GlobStep, character: string, isSeparator: boolean): boolean {
    switch (step.kind) {
      case 'literal':
        return step.character === character;
      case 'star':
        return step.crossesSeparators || !isSeparator;
      case 'class':
        return !isSeparator && this.#isWithin(step.ranges, character) !== step.isNegated;
      default:
        return isSeparator;
    }
  }

  /**
   * The steps that `seeds` lead to without taking a character, branches left out. Both lists are in ascending order.
   * No step leads backwards, so one sweep finds them all.
   */
  #spread(seeds: readonly number[]): number[] {
    const round = ++this.#round;
    const reached = this.#reached;
    for (const index of seeds) reached[index] = round;
    const live: number[] = [];
    for (let index = seeds[0]!, last = seeds.at(-1)!; index <= last; index++) {
      if (reached[index] !== round) continue;
      const step = this.#steps[index];
      if (step?.kind === 'branch') {
        for (const target of step.targets) reached[target] = round;
        last = Math.max(last, step.targets.at(-1)!);
        continue;
      }
      if (step?.kind === 'star') {
        while (live.length > 0 && live.at(-1)! >= step.covers) live.pop();
        reached[index + 1] = round;
        last = Math.max(last, index + 1);
      }
      live.push(index);
    }
    return live;
  }

  #isWithin(ranges: readonly Range[], folded: string): boolean {
    const holds = (character: string): boolean => {
      const point = character.codePointAt(0) ?? 0;
      return ranges.some(([first, last]) => point >= first && point <= last);
    };
    if (holds(folded)) return true;
    if (this.#folding === undefined) return false;
    return [folded.toUpperCase(), folded.toLowerCase()].some((other) => this.#fold(other) === folded && holds(other));
  }

  /** Under either normal form, so that `?` and `[é]` take a whole letter. */
  #compose(text: string): string {
    return this.#form ? PathNormalization.NFC.apply(text) : text;
  }

  /** One character for one, as in a regular expression: `ß` does not become `ss`. */
  #fold(character: string): string {
    if (this.#folding === undefined) return character;
    const folded = this.#compose(this.#folding.apply(this.#form?.apply(character) ?? character));
    return folded.length === character.length ? folded : character;
  }
}
