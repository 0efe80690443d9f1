const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** Group names and back-references, which stay as they are, or (captured) whatever matches one character. */
const TOKEN =
  /\(\?<[^=!][^>]*>|\\k<[^>]*>|\\[1-9bB]|(\[(?:\\.|[^\]\\])*\]|\\[pPu]\{[^}]*\}|(?:\\u[\da-fA-F]{4})+|\\x..|\\c.|\\.|[A-Z])/gsu;

/**
 * Rewrites a regular expression to match ASCII-folded text wherever it matches any spelling of that text.
 * The `i` flag cannot do it: that would join `é` and `É` too.
 */
export function forAsciiFoldedText(source: string): string {
  return source.replace(TOKEN, (token, atom: string | undefined) => {
    if (atom === undefined) return token;
    const single = new RegExp(`^${atom}$`, 'u');
    const split = LETTERS.filter((letter) => single.test(letter) !== single.test(letter.toUpperCase())).join('');
    if (split === '') return atom;
    return atom.startsWith('[^') ? `(?:(?![${split}])${atom})` : `(?:[${split}]|(?![${split}])${atom})`;
  });
}
