import { loadUnorm } from '../../runtime/libraries';

export type Transform = (text: string) => string;

const NON_ASCII = /[^\0-\x7f]/;
const MEMO_SIZE = 4096;

export function isAscii(text: string): boolean {
  return !NON_ASCII.test(text);
}

/** Remembers the results of a slow transform, up to a bound. */
export function memoized(transform: Transform): Transform {
  const results = new Map<string, string>();
  return (text) => {
    let result = results.get(text);
    if (result === undefined) {
      if (results.size === MEMO_SIZE) results.clear();
      results.set(text, (result = transform(text)));
    }
    return result;
  };
}

// unorm takes longer to load than all of heapfs, so it waits for the first name that is not ASCII.
export const toNfc: Transform = (text) => loadUnorm().nfc(text);
export const toNfd: Transform = (text) => loadUnorm().nfd(text);

export function foldAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}

/**
 * Full Unicode case folding. A round trip through upper case joins the same characters as Unicode's table
 * does, except that it would also join the dotless i to `i`. One character at a time, or sigma would depend
 * on its place in the word.
 */
export function foldUnicode(text: string): string {
  return text.replace(/[^ı]/gu, (character) => character.toLowerCase().toUpperCase().toLowerCase());
}
