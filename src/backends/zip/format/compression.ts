import type { Buffer } from 'node:buffer';
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { crc32 } from './crc32';
import { Flag, Method, type Header } from './records';
import { ZipException } from './zip-exception';

const MAX_OVERHEAD = 64 * 1024 ** 2;

const OTHER_METHODS = new Map([
  [1, 'Shrink'],
  [6, 'Implode'],
  [9, 'Deflate64'],
  [12, 'bzip2'],
  [14, 'LZMA'],
  [93, 'Zstandard'],
  [95, 'XZ'],
  [98, 'PPMd'],
]);

/** Content as an archive holds it. */
export interface Compressed extends Pick<Header, 'method' | 'crc' | 'size' | 'compressedSize'> {
  readonly data: Buffer;
}

export function compress(content: Buffer, method: number): Compressed {
  const data = method === Method.DEFLATED ? deflateRawSync(content) : content;
  return { method, crc: crc32(content), size: content.length, compressedSize: data.length, data };
}

/** Refuses what the header alone shows to be unreadable, before any data is read. */
export function checkReadable({ flags, method, size, compressedSize }: Header, maxSize: number): void {
  if (flags & Flag.ENCRYPTED) throw new ZipException('the entry is encrypted, and encryption is not supported');
  if (method !== Method.STORED && method !== Method.DEFLATED) {
    const name = OTHER_METHODS.get(method) ?? 'unknown';
    throw new ZipException(`compression method ${method} (${name}) is not supported, only STORED and DEFLATED are`);
  }
  if (size > maxSize) {
    throw new ZipException(`the entry has ${size} bytes, which is over the limit: maxEntrySize is ${maxSize}`);
  }
  // The data is read in one piece too. Deflating can make it a little longer than its content, but not by this much.
  if (compressedSize > size * 1.5 + MAX_OVERHEAD) {
    throw new ZipException(`the entry is damaged: it has ${compressedSize} bytes of data for a size of ${size}`);
  }
}

/** The content of an entry that `checkReadable` accepts, if it has the declared size and checksum. */
export function decompress({ method, size, crc }: Header, data: Buffer): Buffer {
  // Some tools call an entry without any data deflated.
  const content = method === Method.STORED || data.length === 0 ? data : inflate(data, size);
  if (content.length !== size) {
    throw new ZipException(`the entry is damaged: it has ${content.length} bytes, but its declared size is ${size}`);
  }
  const actual = crc32(content);
  if (actual === crc) return content;
  throw new ZipException(`the entry is damaged: its CRC-32 checksum is ${hex(actual)}, but should be ${hex(crc)}`);
}

/** Inflates into one buffer of the declared size, and stops as soon as that overflows. */
function inflate(data: Buffer, size: number): Buffer {
  const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
  try {
    return inflateRawSync(data, { chunkSize, maxOutputLength: Math.max(size, 1) });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException; // zlib throws nothing else.
    if (code === 'ERR_BUFFER_TOO_LARGE') throw new ZipException(`the entry inflates past its declared size of ${size}`);
    throw new ZipException(`the entry is damaged: ${message}`);
  }
}

function hex(crc: number): string {
  return crc.toString(16).padStart(8, '0');
}
