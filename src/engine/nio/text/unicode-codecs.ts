// The charsets that need no table: the forms of Unicode, and its first 256 and 128 characters.
import { Buffer, isAscii, isUtf8 } from '../../../runtime/bytes';
import type { Codec } from './coding';

export const UTF_8: Codec = {
  name: 'UTF-8',
  wholeLength(bytes) {
    for (let back = 1; back <= 3; back++) {
      const byte = bytes[bytes.length - back] ?? 0;
      const needed = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
      if (byte >= 0xc0) return back < needed ? bytes.length - back : bytes.length;
    }
    return bytes.length;
  },
  decode(bytes) {
    const text = bytes.toString();
    return !text.includes('\ufffd') || isUtf8(bytes) ? text : undefined;
  },
  encode: (text) => Buffer.from(text),
};

function utf16(name: string, isBigEndian: boolean): Codec {
  return {
    name,
    wholeLength(bytes) {
      const even = bytes.length - (bytes.length % 2);
      const endsInHighSurrogate = ((bytes[even - (isBigEndian ? 2 : 1)] ?? 0) & 0xfc) === 0xd8;
      return endsInHighSurrogate ? even - 2 : even;
    },
    decode(bytes) {
      if (bytes.length % 2 !== 0) return undefined;
      const text = (isBigEndian ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
      return text.isWellFormed() ? text : undefined;
    },
    encode: (text) => (isBigEndian ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, 'utf16le')),
  };
}

export const UTF_16BE = utf16('UTF-16BE', true);
export const UTF_16LE = utf16('UTF-16LE', false);

export const UTF_16: Codec = {
  ...UTF_16BE,
  name: 'UTF-16',
  mark: [0xfe, 0xff],
  detect([first, second]) {
    if (first === 0xff && second === 0xfe) return [UTF_16LE, 2];
    return [UTF_16BE, first === 0xfe && second === 0xff ? 2 : 0];
  },
};

function utf32(name: string, isBigEndian: boolean): Codec {
  return {
    name,
    wholeLength: (bytes) => bytes.length - (bytes.length % 4),
    decode(bytes) {
      if (bytes.length % 4 !== 0) return undefined;
      const units = Buffer.allocUnsafe(bytes.length);
      let length = 0;
      for (let at = 0; at < bytes.length; at += 4) {
        const point = isBigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
        if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return undefined;
        length += units.write(String.fromCodePoint(point), length, 'utf16le');
      }
      return units.toString('utf16le', 0, length);
    },
    encode(text) {
      const bytes = Buffer.allocUnsafe(text.length * 4);
      let length = 0;
      for (const character of text) length = bytes.writeUInt32LE(character.codePointAt(0)!, length);
      return isBigEndian ? bytes.subarray(0, length).swap32() : bytes.subarray(0, length);
    },
  };
}

const BIG_32 = utf32('UTF-32BE', true);
const LITTLE_32 = utf32('UTF-32LE', false);

/** As in Java, each UTF-32 charset skips a byte order mark, and none writes one. */
function skippingMark(name: string, usual: Codec, other = usual): Codec {
  return {
    ...usual,
    name,
    detect(start) {
      const marked = [usual, other].find((codec) => codec.decode(Buffer.from(start.subarray(0, 4))) === '\ufeff');
      return marked ? [marked, 4] : [usual, 0];
    },
  };
}

export const UTF_32 = skippingMark('UTF-32', BIG_32, LITTLE_32);
export const UTF_32BE = skippingMark('UTF-32BE', BIG_32);
export const UTF_32LE = skippingMark('UTF-32LE', LITTLE_32);

export const ISO_8859_1: Codec = {
  name: 'ISO-8859-1',
  wholeLength: (bytes) => bytes.length,
  decode: (bytes) => bytes.toString('latin1'),
  encode: (text) => (/[\u0100-\uffff]/.test(text) ? undefined : Buffer.from(text, 'latin1')),
};

export const US_ASCII: Codec = {
  name: 'US-ASCII',
  wholeLength: (bytes) => bytes.length,
  decode: (bytes) => (isAscii(bytes) ? bytes.toString('latin1') : undefined),
  encode: (text) => (/[\u0080-\uffff]/.test(text) ? undefined : Buffer.from(text, 'latin1')),
};
