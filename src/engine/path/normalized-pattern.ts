import type { PathNormalization } from './path-normalization';
import { isAscii, toNfc } from './unicode';

/** A regular expression that follows some normalizations. */
export interface NormalizedPattern {
  /** Whether the whole of `text` matches. */
  test(text: string): boolean;
}

/** @param steps As `checkNormalizations` gives them. */
export function normalizedPattern(source: string, steps: readonly PathNormalization[]): NormalizedPattern {
  const folding = steps.find((step) => step.kind === 'folding');
  const asciiFolding = folding?.name === 'CASE_FOLD_ASCII' ? folding : undefined;
  const form = steps.find((step) => step.kind === 'form');
  // Composed, so that `.` and `[é]` match a whole letter. Folded before that, as `É` holds an ASCII `E` in NFD.
  const compose = (text: string): string => (form && !isAscii(text) ? toNfc(text) : text);
  const fold = (text: string): string => (asciiFolding ? asciiFolding.apply(form?.apply(text) ?? text) : text);

  new RegExp(source, 'su'); // Reports a syntax error in the caller's own words, before any rewriting.
  const composed = compose(source);
  const body = asciiFolding
    ? forAsciiFoldedText(composed.replace(/[^\0-\x7f]/gu, (letter) => compose(fold(letter))))
    : composed;
  const pattern = new RegExp(`^(?:${body})$`, folding && !asciiFolding ? 'isu' : 'su');
  return { test: (text) => pattern.test(compose(fold(text))) };
}

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** Group names and back-references, which stay as they are, or (captured) whatever matches one character. */
const TOKEN =
  /\(\?<[^=!][^>]*>|\\k<[^>]*>|\\[1-9bB]|(\[(?:\\.|[^\]\\])*\]|\\[pPu]\{[^}]*\}|(?:\\u[\da-fA-F]{4})+|\\x..|\\c.|\\.|[A-Z])/gsu;

/**
 * Rewrites a regular expression to match ASCII-folded text wherever it matches any spelling of that text.
 * The `i` flag cannot do it: that would join `é` and `É` too.
 */
function forAsciiFoldedText(source: string): string {
  return source.replace(TOKEN, (token, atom: string | undefined) => {
    if (atom === undefined) return token;
    const single = new RegExp(`^${atom}$`, 'u');
    const split = LETTERS.filter((letter) => single.test(letter) !== single.test(letter.toUpperCase())).join('');
    if (split === '') return atom;
    return atom.startsWith('[^') ? `(?:(?![${split}])${atom})` : `(?:[${split}]|(?![${split}])${atom})`;
  });
}
