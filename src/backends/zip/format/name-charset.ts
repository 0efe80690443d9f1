import { TextDecoder } from 'node:util';
import { UnsupportedCharsetException } from '../../../engine/errors/exceptions';
import { quote } from '../../../engine/errors/illegal-argument';
import { findCodec } from '../../../engine/nio/text/charsets';
import type { Codec } from '../../../engine/nio/text/coding';

export type NameCharset = Pick<Codec, 'decode' | 'encode'>;

/** People know these code pages of Windows by the name of the standard that each extends. */
const WINDOWS_FORMS = new Map([
  ['shift_jis', 'windows-31j'],
  ['euc-kr', 'windows-949'],
  ['gbk', 'windows-936'],
  ['big5', 'windows-950'],
  ['iso-8859-8-i', 'ISO-8859-8'],
]);

/**
 * The charset for an archive's names, or `undefined` for UTF-8. It is one of those of `Files`, but a name that
 * `TextDecoder` knows has the wider meaning that it has there, in which archives have been written.
 */
export function findNameCharset(name: string): NameCharset | undefined {
  const exact = findCodec(name);
  // To `TextDecoder`, these two mean windows-1252.
  const decoder = exact?.name === 'ISO-8859-1' || exact?.name === 'US-ASCII' ? undefined : findDecoder(name);
  const found = decoder?.encoding ?? exact?.name;
  if (found?.toLowerCase() === 'utf-8') return undefined;
  if (found === undefined || /^(utf-|iso-2022)/i.test(found)) {
    const choice = "Use one that extends ASCII, such as 'UTF-8', 'CP437', 'windows-1252', 'Shift_JIS' or 'GBK'.";
    throw new UnsupportedCharsetException(`encoding: names cannot be in ${quote(name)}. ${choice}`);
  }
  if (decoder === undefined) return exact;

  const codec = findCodec(WINDOWS_FORMS.get(found) ?? found);
  return {
    encode: (text) => codec?.encode(text),
    decode(bytes) {
      // As a stream, because some versions of Node otherwise read windows-1252 as ISO-8859-1.
      const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
      if (text.includes('\ufffd')) return codec?.decode(bytes);
      // Node reads the codes that Windows adds to EUC-KR as control characters.
      return /[\x80-\x9f]/.test(text) ? (codec?.decode(bytes) ?? text) : text;
    },
  };
}

function findDecoder(name: string): TextDecoder | undefined {
  try {
    return new TextDecoder(name);
  } catch {
    return undefined;
  }
}
