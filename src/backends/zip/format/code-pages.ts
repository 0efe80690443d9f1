import { Buffer } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { UnsupportedCharsetException } from '../../../engine/errors/exceptions';
import { quote } from '../../../engine/errors/illegal-argument';

// The characters from byte 128 on, in the two code pages of DOS that `TextDecoder` lacks.
const UPPER_437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0';
const UPPER_850 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
  '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0';

const REPLACEMENT = '\ufffd';

/** A charset that extends ASCII with characters of one or two bytes. */
export class CodePage {
  #sequences: Map<string, readonly number[]> | undefined;
  readonly #decodeLoosely: (bytes: Buffer) => string;

  /** @param decodeLoosely Gives U+FFFD for bytes that are not valid. */
  constructor(decodeLoosely: (bytes: Buffer) => string) {
    this.#decodeLoosely = decodeLoosely;
  }

  /** `undefined` if the bytes are not valid. */
  decode(bytes: Buffer): string | undefined {
    const text = this.#decodeLoosely(bytes);
    return text.includes(REPLACEMENT) ? undefined : text;
  }

  /** `undefined` if a character is not in the code page. */
  encode(text: string): Buffer | undefined {
    const sequences = (this.#sequences ??= this.#invert());
    const bytes = Buffer.from([...text].flatMap((character) => sequences.get(character) ?? []));
    return this.decode(bytes) === text ? bytes : undefined;
  }

  /** Node has no encoders for these charsets, so the decoder is asked what each sequence means. */
  #invert(): Map<string, readonly number[]> {
    const sequences = new Map<string, readonly number[]>();
    const learn = (...sequence: number[]): boolean => {
      const character = this.decode(Buffer.from(sequence));
      if (character !== undefined && !sequences.has(character)) sequences.set(character, sequence);
      return character !== undefined;
    };
    for (let first = 0; first < 256; first++) {
      if (!learn(first)) for (let second = 0x40; second < 256; second++) learn(first, second);
    }
    return sequences;
  }
}

function dosCodePage(upperHalf: string): CodePage {
  const toCharacter = (byte: string): string => upperHalf.charAt(byte.charCodeAt(0) - 128);
  return new CodePage((bytes) => bytes.toString('latin1').replace(/[\x80-\xff]/g, toCharacter));
}

export const CP437 = dosCodePage(UPPER_437);

/** The code page of this name, or `undefined` for UTF-8. */
export function findCodePage(name: string): CodePage | undefined {
  if (/^(cp|ibm)?-?437$/i.test(name)) return CP437;
  if (/^(cp|ibm)?-?850$/i.test(name)) return dosCodePage(UPPER_850);
  // To `TextDecoder`, these names mean windows-1252.
  if (/^(iso[-_]?8859[-_]1|latin1)$/i.test(name)) return new CodePage((bytes) => bytes.toString('latin1'));
  if (/^(us-)?ascii$/i.test(name)) return dosCodePage(REPLACEMENT.repeat(128));

  const decoder = findDecoder(name);
  if (decoder === undefined || /^(utf-16|iso-2022)/.test(decoder.encoding)) {
    const choice = "Use one that extends ASCII, such as 'UTF-8', 'CP437', 'windows-1252', 'Shift_JIS' or 'GBK'.";
    throw new UnsupportedCharsetException(`encoding: names cannot be in ${quote(name)}. ${choice}`);
  }
  if (decoder.encoding === 'utf-8') return undefined;
  // As a stream, because some versions of Node otherwise read windows-1252 as ISO-8859-1.
  return new CodePage((bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode());
}

function findDecoder(name: string): TextDecoder | undefined {
  try {
    return new TextDecoder(name);
  } catch {
    return undefined;
  }
}
