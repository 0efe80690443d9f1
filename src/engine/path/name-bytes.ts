import { Buffer, isUtf8 } from '../../runtime/bytes';

// A Linux name is any bytes, and ours are strings. A byte that is not part of valid UTF-8 is kept as the lone
// surrogate U+DC00 + byte, which no valid text contains, so bytes to name and back loses nothing.

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const SURROGATE = /[\ud800-\udfff]/;
const LONGEST_SEQUENCE = 4;
const SHORT_LIST = 64;

export function nameFromBytes(view: Uint8Array): string {
  const bytes = Buffer.from(view.buffer, view.byteOffset, view.byteLength);
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let start = 0; start < bytes.length;) {
    let length = 1;
    while (length <= LONGEST_SEQUENCE && !isUtf8(bytes.subarray(start, start + length))) length++;
    if (length > LONGEST_SEQUENCE) name += String.fromCharCode(ESCAPE_BASE + bytes.readUInt8(start++));
    else name += bytes.toString('utf8', start, (start += length));
  }
  return name;
}

export function nameToBytes(name: string): Buffer {
  if (name.isWellFormed()) return Buffer.from(name);
  const toBytes = (part: string, index: number): Buffer =>
    index % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - ESCAPE_BASE);
  return Buffer.concat(name.split(ESCAPED_BYTE).map(toBytes));
}

/** The name as a program that asks for UTF-8 sees it: invalid bytes become U+FFFD. */
export function nameToText(name: string): string {
  return name.isWellFormed() ? name : nameToBytes(name).toString();
}

export function byteLengthOf(name: string): number {
  return name.isWellFormed() ? Buffer.byteLength(name) : nameToBytes(name).length;
}

/** Whether the name takes more than `limit` bytes. Counts only when its length leaves that open. */
export function exceedsBytes(name: string, limit: number): boolean {
  return name.length * 3 > limit && byteLengthOf(name) > limit;
}

/** Sorts in place. */
export function sortByName<T extends { readonly name: string }>(
  items: T[],
  compare: (a: string, b: string) => number,
): T[] {
  // JavaScript's own comparison takes half as long.
  const isOwnOrder = compare === compareBytes && !SURROGATE.test(items.map(({ name }) => name).join(''));
  if (!isOwnOrder) return items.sort((a, b) => compare(a.name, b.name));
  return items.length > SHORT_LIST ? items.sort((a, b) => (a.name < b.name ? -1 : 1)) : sortShortList(items);
}

/** An insertion sort. `sort` spends most of its time on calling back, and names often come nearly in order. */
function sortShortList<T extends { readonly name: string }>(items: T[]): T[] {
  for (let sorted = 1; sorted < items.length; sorted++) {
    const item = items[sorted]!;
    const { name } = item;
    if (items[sorted - 1]!.name < name) continue;
    let low = 0;
    for (let high = sorted - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (items[middle]!.name < name) low = middle + 1;
      else high = middle;
    }
    for (let at = sorted; at > low; at--) items[at] = items[at - 1]!;
    items[low] = item;
  }
  return items;
}

/** Orders names as their bytes do. That is JavaScript's own order unless they differ at a surrogate. */
export function compareBytes(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  if (at === a.length || at === b.length) return a.length - b.length;
  const unitA = a.charCodeAt(at);
  const unitB = b.charCodeAt(at);
  return unitA < 0xd800 && unitB < 0xd800 ? unitA - unitB : Buffer.compare(nameToBytes(a), nameToBytes(b));
}
