import type { PathNormalization } from '../path/path-normalization';

/** Why something does not carry over to a platform. */
export type PortabilityReason =
  | 'caseCollision'
  | 'normalizationCollision'
  | 'illegalCharacter'
  | 'invalidUnicode'
  | 'deviceName'
  | 'trailingDotOrSpace'
  | 'nameTooLong'
  | 'pathTooLong'
  | 'caseMismatch'
  | 'normalizationMismatch';

/** One demand on a name or a path. */
export interface PortabilityRule {
  readonly reason: PortabilityReason;
  /** What is wrong with the text, if anything, as the rest of a sentence that starts "on Windows, ". */
  check(text: string): string | false;
}

/**
 * What a tree must keep to if every program on a usual installation is to cope with it. That can be less than
 * Node itself manages there.
 */
export interface Portability {
  /** The platform's name in messages. */
  readonly title: string;
  /** Names that these make equal are one file. */
  readonly normalizations: readonly PathNormalization[];
  readonly nameRules: readonly PortabilityRule[];
  /** Judges a path below the root. */
  readonly pathRule: PortabilityRule;
}

/** @param rootLength What the platform's usual root adds to the text. */
export function lengthRule(
  what: 'name' | 'path',
  limit: number,
  unit: string,
  lengthOf: (text: string) => number,
  rootLength = 0,
): PortabilityRule {
  return {
    reason: `${what}TooLong`,
    check(text) {
      const length = rootLength + lengthOf(text);
      return length > limit && `a ${what} has at most ${limit} ${unit}, and this one has ${length}`;
    },
  };
}
