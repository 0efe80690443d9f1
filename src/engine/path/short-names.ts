// Windows gives a name that MS-DOS could not hold a second one, of up to eight characters, a dot and three more.

const FITS = /^[\w$%'@~`!(){}^#&-]{1,8}(?:\.[\w$%'@~`!(){}^#&-]{1,3})?$/;
const SHORT_NAME = /^[^.]{1,6}~\d{1,6}(?:\.[^.]{1,3})?$/;

export function mayBeShortName(name: string): boolean {
  return name.length <= 12 && SHORT_NAME.test(name);
}

/**
 * The long names among the entries of one directory, by their short names.
 * @param names The oldest first, since that one gets `~1`.
 */
export function byShortName(names: readonly string[]): Map<string, string> {
  const taken = new Set(names.map((name) => name.toUpperCase()));
  const counts = new Map<string, number>();
  const found = new Map<string, string>();
  for (const name of names.filter((each) => !FITS.test(each))) {
    const [, base = '', extension = ''] = /^\.*(.*?)(?:\.([^.]*))?$/s.exec(name)!;
    const [start, end] = [simplified(base).slice(0, 6), simplified(extension).slice(0, 3)];
    const numbered = (count: number): string =>
      `${start.slice(0, 7 - String(count).length)}~${count}${end && `.${end}`}`;
    let count = (counts.get(numbered(1)) ?? 0) + 1;
    while (taken.has(numbered(count))) count++;
    counts.set(numbered(1), count);
    taken.add(numbered(count));
    found.set(numbered(count), name);
  }
  return found;
}

function simplified(part: string): string {
  return part
    .replace(/[^!-~]|\./g, '')
    .replace(/[+,;=[\]]/g, '_')
    .toUpperCase();
}
