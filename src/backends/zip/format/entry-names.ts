import { Buffer } from 'node:buffer';
import { UTF_8 } from '../../../engine/nio/text/unicode-codecs';
import { nameToBytes } from '../../../engine/path/name-bytes';
import { findCodec } from '../../../engine/nio/text/charsets';
import { crc32 } from './crc32';
import { Extra, findField } from './extra-fields';
import type { NameCharset } from './name-charset';
import { Flag, type Header } from './records';

const ASCII = /^[\0-\x7f]*$/;

/**
 * A name that is marked as Unicode is read so. Any other name is in the given code page or, failing
 * that, in UTF-8, which many tools write without saying so. What is left is in CP437, where all bytes are valid.
 */
export function decodeName(entry: Header, codePage: NameCharset | undefined): string {
  const { name, flags } = entry;
  const declared = flags & Flag.UTF_8 ? UTF_8.decode(name) : unicodeName(entry);
  return declared ?? codePage?.decode(name) ?? UTF_8.decode(name) ?? findCodec('IBM437')!.decode(name)!;
}

/** In the code page if that has all its characters, and else in UTF-8, with the flag that says so. */
export function encodeName(text: string, codePage: NameCharset | undefined): Pick<Header, 'name' | 'flags'> {
  if (ASCII.test(text)) return { name: Buffer.from(text), flags: 0 };
  const name = Buffer.from(codePage?.encode(text) ?? []);
  // It must read back the same: Shift_JIS writes a yen sign as a backslash, which is a separator.
  if (codePage?.decode(name) === text) return { name, flags: 0 };
  return { name: nameToBytes(text), flags: text.isWellFormed() ? Flag.UTF_8 : 0 };
}

/** Info-ZIP's field: a version, the checksum of the name that it stands for, and that name in UTF-8. */
function unicodeName({ name, extra }: Header): string | undefined {
  const field = findField(extra, Extra.UNICODE_NAME);
  if (field === undefined || field.length <= 5 || field.readUInt8(0) !== 1) return undefined;
  return field.readUInt32LE(1) === crc32(name) ? UTF_8.decode(field.subarray(5)) : undefined;
}
