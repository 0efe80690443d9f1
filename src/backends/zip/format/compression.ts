import { Buffer } from 'node:buffer';
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { crc32 } from './crc32';
import { inflate } from './inflate';
import { decodeBzip2, decodeLzma } from './optional-methods';
import { Flag, Method, type Header } from './records';
import { ZipException } from './zip-exception';

const MAX_OVERHEAD = 64 * 1024 ** 2;

/** The most that is held in one buffer. */
export const MAX_WHOLE_SIZE = 2 ** 31 - 1;

type Decode = (data: Iterable<Buffer>, size: number) => Iterable<Buffer>;

const DECODERS = new Map<number, Decode>([
  [Method.STORED, (data) => data],
  [Method.DEFLATED, (data) => inflate(data, false)],
  [Method.DEFLATE64, (data) => inflate(data, true)],
  [Method.BZIP2, (data, size) => [decodeBzip2(Buffer.concat([...data]), size)]],
  [Method.LZMA, (data, size) => [decodeLzma(Buffer.concat([...data]), size)]],
]);

const OTHER_METHODS = new Map([
  [1, 'Shrink'],
  [6, 'Implode'],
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
  if (!DECODERS.has(method)) {
    const name = OTHER_METHODS.get(method) ?? 'unknown';
    throw new ZipException(
      `compression method ${method} (${name}) is not supported, only STORED, DEFLATED, Deflate64, bzip2 and LZMA are`,
    );
  }
  if (size > maxSize) {
    throw new ZipException(`the entry has ${size} bytes, which is over the limit: maxEntrySize is ${maxSize}`);
  }
  if (size > MAX_WHOLE_SIZE && (method === Method.BZIP2 || method === Method.LZMA)) {
    throw new ZipException(`the entry has ${size} bytes, and one in bzip2 or LZMA must be under 2 GiB`);
  }
  // The data may be read in one piece too. Compressing can make it a little longer than its content, but not by this much.
  if (compressedSize > size * 1.5 + MAX_OVERHEAD) {
    throw new ZipException(`the entry is damaged: it has ${compressedSize} bytes of data for a size of ${size}`);
  }
}

/** The content of an entry that `checkReadable` accepts, if it has the declared size and checksum. */
export function decompress(header: Header, data: Buffer): Buffer {
  const { method, size } = header;
  // Some tools name a method for an entry that has no data at all.
  const decode = DECODERS.get(data.length === 0 ? Method.STORED : method)!;
  const usesZlib = method === Method.DEFLATED && data.length > 0;
  const pieces = [...checked(header, usesZlib ? [inflateWhole(data, size)] : decode([data], size))];
  return pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces);
}

/** As `decompress`, but each piece is decoded when it is asked for. */
export function decompressInPieces(header: Header, data: Iterable<Buffer>): Generator<Buffer, undefined> {
  return checked(header, DECODERS.get(header.method)!(data, header.size));
}

/** Holds the last piece back until the size and the checksum are known to be right. */
function* checked({ size, crc }: Header, pieces: Iterable<Buffer>): Generator<Buffer, undefined> {
  let [length, actual] = [0, 0];
  let last: Buffer | undefined;
  for (const piece of pieces) {
    length += piece.length;
    if (length > size) throw tooLong(size);
    actual = crc32(piece, actual);
    if (length < size) yield piece;
    else last ??= piece;
  }
  if (length < size) {
    throw new ZipException(`the entry is damaged: it has ${length} bytes, but its declared size is ${size}`);
  }
  if (actual !== crc) {
    const [found, wanted] = [actual, crc].map((each) => each.toString(16).padStart(8, '0'));
    throw new ZipException(`the entry is damaged: its CRC-32 checksum is ${found}, but should be ${wanted}`);
  }
  if (last) yield last;
}

/** Inflates into one buffer of the declared size, and stops as soon as that overflows. */
function inflateWhole(data: Buffer, size: number): Buffer {
  const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
  try {
    return inflateRawSync(data, { chunkSize, maxOutputLength: Math.max(size, 1) });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException; // zlib throws nothing else.
    throw code === 'ERR_BUFFER_TOO_LARGE' ? tooLong(size) : new ZipException(`the entry is damaged: ${message}`);
  }
}

function tooLong(size: number): ZipException {
  return new ZipException(`the entry inflates past its declared size of ${size}`);
}
