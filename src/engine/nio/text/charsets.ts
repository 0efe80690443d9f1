import { Buffer, isAscii, isUtf8 } from '../../../runtime/bytes';
import { UnsupportedCharsetException } from '../../errors/exceptions';
import { quote } from '../../errors/illegal-argument';
import { StandardCharsets } from '../constants';
import { faceOf, type Path } from '../path';

/** Converts between text and the bytes of one charset. It never substitutes a character for bad input. */
export interface Codec {
  readonly name: string;
  /** The byte order mark, written before any text. */
  readonly mark?: readonly number[];
  /** Reads the byte order mark: gives the codec for the rest of the file, and the mark's length. */
  detect?(start: Uint8Array): readonly [Codec, number];
  /** The length of these bytes, less an unfinished character at their end. */
  wholeLength(bytes: Uint8Array): number;
  /** `undefined` if the bytes are malformed. */
  decode(bytes: Buffer): string | undefined;
  /** `undefined` if a character of this well-formed text has no bytes. */
  encode(text: string): Uint8Array | undefined;
}

const UTF_8: Codec = {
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

const UTF_16BE = utf16('UTF-16BE', true);
const UTF_16LE = utf16('UTF-16LE', false);

const UTF_16: Codec = {
  ...UTF_16BE,
  name: 'UTF-16',
  mark: [0xfe, 0xff],
  detect([first, second]) {
    if (first === 0xff && second === 0xfe) return [UTF_16LE, 2];
    return [UTF_16BE, first === 0xfe && second === 0xff ? 2 : 0];
  },
};

const ISO_8859_1: Codec = {
  name: 'ISO-8859-1',
  wholeLength: (bytes) => bytes.length,
  decode: (bytes) => bytes.toString('latin1'),
  encode: (text) => (/[\u0100-\uffff]/.test(text) ? undefined : Buffer.from(text, 'latin1')),
};

const US_ASCII: Codec = {
  name: 'US-ASCII',
  wholeLength: (bytes) => bytes.length,
  decode: (bytes) => (isAscii(bytes) ? bytes.toString('latin1') : undefined),
  encode: (text) => (/[\u0080-\uffff]/.test(text) ? undefined : Buffer.from(text, 'latin1')),
};

/** By name, in small letters and without dashes. */
const CODECS = new Map([
  ['utf8', UTF_8],
  ['utf16', UTF_16],
  ['utf16be', UTF_16BE],
  ['utf16le', UTF_16LE],
  ['iso88591', ISO_8859_1],
  ['latin1', ISO_8859_1],
  ['usascii', US_ASCII],
  ['ascii', US_ASCII],
]);

/** The charset that the caller names, or else the one that the provider has for the file, or else UTF-8. */
export function codecFor(file: Path, given: unknown): Codec {
  const face = faceOf(file);
  const charset = given ?? face.provider.charsetOf?.(face.locate(file));
  if (charset === undefined) return UTF_8;
  const codec = typeof charset === 'string' ? CODECS.get(charset.toLowerCase().replace(/[-_]/g, '')) : undefined;
  if (codec) return codec;
  const known = Object.values(StandardCharsets).join(', ');
  throw new UnsupportedCharsetException(`No charset is named ${quote(charset)}. The charsets are ${known}.`);
}
