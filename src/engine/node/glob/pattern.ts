import type { ParseReturnFiltered } from 'minimatch';
import type { Platform } from '../../platform/platform';
import { compileGlob, minimatch } from '../minimatch';

/** A glob without braces, as a part for each name: a literal, a regular expression, or `**`. */
export class Pattern {
  /** The position of the last part. */
  readonly last: number;
  readonly isAbsolute: boolean;
  readonly #parts: readonly ParseReturnFiltered[];
  readonly #texts: readonly string[];

  private constructor({ paths }: Platform, parts: readonly ParseReturnFiltered[], texts: readonly string[]) {
    this.#parts = parts;
    this.#texts = texts;
    this.last = parts.length - 1;
    this.isAbsolute = paths.module.isAbsolute(texts.join(paths.module.sep));
  }

  /** One for each alternative that the braces allow. */
  static parse(platform: Platform, text: string): Pattern[] {
    const { set, globParts } = compileGlob(platform, text, { nocaseMagicOnly: true });
    return set.map((parts, index) => new Pattern(platform, parts, globParts[index] ?? []));
  }

  literalAt(position: number): string | undefined {
    const part = this.#parts[position];
    return typeof part === 'string' ? part : undefined;
  }

  isGlobstarAt(position: number): boolean {
    return this.#parts[position] === minimatch().GLOBSTAR;
  }

  matchesAt(position: number, name: string): boolean {
    const part = this.#parts[position];
    return typeof part === 'object' ? part.test(name) : part === name || this.isGlobstarAt(position);
  }

  /** The text from a position on. Patterns with the same rest find the same below a directory. */
  restFrom(position: number): string {
    return this.#texts.slice(position).join('/');
  }
}

/** How far a pattern has come at some path. */
export interface Progress {
  readonly pattern: Pattern;
  /** The parts that may match the next name. */
  readonly positions: ReadonlySet<number>;
  /** Those of them that are a `**` which has come through a link, and goes no further. */
  readonly blocked: ReadonlySet<number>;
  /** The real paths of the directories on the way, where links are followed. */
  readonly ancestors: readonly string[];
}

export function progressAt(pattern: Pattern, position: number, ancestors: readonly string[] = []): Progress {
  return { pattern, positions: new Set([position]), blocked: new Set(), ancestors };
}
