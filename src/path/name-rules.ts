import type { PathNormalization } from './path-normalization';
import type { Transform } from './unicode';

/**
 * Gives a name its two forms. The display form is what listings show. The canonical form is what look-ups
 * compare: two names with the same canonical form are one directory entry.
 */
export class NameRules {
  readonly display: Transform;
  readonly canonical: Transform;

  constructor(display: readonly PathNormalization[], canonical: readonly PathNormalization[]) {
    this.display = chain(display);
    this.canonical = chain(canonical);
  }
}

function chain([first, second]: readonly PathNormalization[]): Transform {
  if (first === undefined) return (name) => name;
  if (second === undefined) return (name) => first.apply(name);
  return (name) => second.apply(first.apply(name));
}
