import type { PathNormalization } from './path-normalization';
import { isAscii, type Transform } from './unicode';

/**
 * Gives a name its two forms. The display form is what listings show. The canonical form is what look-ups
 * compare: two names with the same canonical form are one directory entry.
 */
export class NameRules {
  readonly display: Transform;
  readonly canonical: Transform;
  /** Whether every name is its own display and canonical form. */
  readonly isExact: boolean;

  constructor(display: readonly PathNormalization[], canonical: readonly PathNormalization[]) {
    this.display = chain(display);
    this.canonical = chain(canonical);
    this.isExact = display.length === 0 && canonical.length === 0;
  }
}

function chain(steps: readonly PathNormalization[]): Transform {
  if (steps.length === 0) return (name) => name;
  const inFull: Transform = (name) => steps.reduce((text, step) => step.apply(text), name);
  if (steps.some(({ kind }) => kind === 'folding'))
    return (name) => (isAscii(name) ? name.toLowerCase() : inFull(name));
  return (name) => (isAscii(name) ? name : inFull(name));
}

/**
 * Whether a UTF-16 unit is `a` to `z`, a digit, `-`, `.` or `_`. Most names are made of these alone. Such a name is
 * its own display and canonical form under all rules, and every platform takes it, up to `LONGEST_PLAIN_NAME`.
 */
export function isPlainUnit(unit: number): boolean {
  if (unit >= 0x61) return unit <= 0x7a;
  return unit >= 0x30 ? unit <= 0x39 || unit === 0x5f : unit === 0x2e || unit === 0x2d;
}

export const LONGEST_PLAIN_NAME = 255;
