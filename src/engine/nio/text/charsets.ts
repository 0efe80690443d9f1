import { HAS_CODE_PAGES } from '../../../runtime/abilities';
import { UnsupportedCharsetException } from '../../errors/exceptions';
import { quote } from '../../errors/illegal-argument';
import { faceOf, type Path } from '../path';
import { CodePage } from './code-page';
import { codePageDefinitions } from './code-page-definitions';
import type { Codec } from './coding';
import { ISO_8859_1, US_ASCII, UTF_16, UTF_16BE, UTF_16LE, UTF_32, UTF_32BE, UTF_32LE, UTF_8 } from './unicode-codecs';

/** Both are keyed by `keyOf` a name. */
const WITHOUT_TABLE = new Map([
  ['utf8', UTF_8],
  ['utf16', UTF_16],
  ['utf16be', UTF_16BE],
  ['utf16le', UTF_16LE],
  ['utf32', UTF_32],
  ['utf32be', UTF_32BE],
  ['utf32le', UTF_32LE],
  ['iso88591', ISO_8859_1],
  ['latin1', ISO_8859_1],
  ['usascii', US_ASCII],
  ['ascii', US_ASCII],
]);
let codePages: Map<string, Codec> | undefined;

/** Drops what does not matter in a name: case, dashes, `x-`, and `CP`, `MS` or `windows` before a number. */
function keyOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/^x-|[-_]/g, '')
    .replace(/^(?:cp|ms|windows|(ibm))0*(?=\d+$)/, '$1');
}

/** The charset that has this name or alias. */
export function findCodec(name: string): Codec | undefined {
  const key = keyOf(name);
  const simple = WITHOUT_TABLE.get(key);
  if (simple || !HAS_CODE_PAGES) return simple;
  codePages ??= new Map(
    codePageDefinitions().flatMap((definition) => {
      const codec = new CodePage(definition);
      return [definition.name, ...(definition.aliases ?? [])].map((each) => [keyOf(each), codec] as const);
    }),
  );
  return codePages.get(key);
}

/** The charset that the caller names, or else the one that the provider has for the file, or else UTF-8. */
export function codecFor(file: Path, given: unknown): Codec {
  const face = faceOf(file);
  const charset = given ?? face.provider.charsetOf?.(face.locate(file));
  if (charset === undefined) return UTF_8;
  const codec = typeof charset === 'string' ? findCodec(charset) : undefined;
  if (codec) return codec;
  const choice = HAS_CODE_PAGES
    ? 'Use a name such as UTF-8, UTF-16, ISO-8859-1, windows-1252, IBM437, Shift_JIS or GBK.'
    : 'In a browser there are only UTF-8, UTF-16, UTF-32, ISO-8859-1 and US-ASCII.';
  throw new UnsupportedCharsetException(`The charset ${quote(charset)} is not supported. ${choice}`);
}
