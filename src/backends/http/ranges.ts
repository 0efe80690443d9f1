/** The bytes from `start` up to, but not including, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

const MAX_RANGES = 100;

/**
 * The parts of a file that a `Range` header asks for (RFC 9110, 14.1.2), which are none if all lie beyond its end.
 * `undefined` says to send the whole file: the header is malformed, or its parts would cost more than the whole.
 */
export function parseRanges(header: string | undefined, size: number): Range[] | undefined {
  const list = /^bytes=(.*)$/i.exec(header ?? '')?.[1] ?? '';
  const specifiers = list
    .split(',')
    .map((each) => each.trim())
    .filter((each) => each !== '');
  if (specifiers.length === 0 || specifiers.length > MAX_RANGES) return undefined;

  const ranges: Range[] = [];
  for (const specifier of specifiers) {
    const range = parseRange(specifier, size);
    if (range === undefined) return undefined;
    if (range.start < range.end) ranges.push(range);
  }
  const length = ranges.reduce((total, { start, end }) => total + end - start, 0);
  return length > size ? undefined : ranges;
}

export function contentRange({ start, end }: Range, size: number): string {
  return `bytes ${start}-${end - 1}/${size}`;
}

function parseRange(specifier: string, size: number): Range | undefined {
  const [, first = '', last = ''] = /^(\d*)-(\d*)$/.exec(specifier) ?? [];
  if (first === '') {
    // The end of an empty file is a valid request, but no `Content-Range` can describe it.
    if (last === '' || (size === 0 && Number(last) > 0)) return undefined;
    return { start: Math.max(0, size - Number(last)), end: size };
  }
  if (last === '') return { start: Number(first), end: size };
  return Number(last) < Number(first) ? undefined : { start: Number(first), end: Math.min(Number(last) + 1, size) };
}
