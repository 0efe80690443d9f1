// The numbers of the zip format, as PKWARE's APPNOTE.TXT defines them. All fields are little-endian.
import { Buffer } from 'node:buffer';

/** The signature of each kind of record, and the length of its fixed part. */
export const LOCAL_HEADER = { signature: 0x04034b50, length: 30 } as const;
export const DATA_DESCRIPTOR = { signature: 0x08074b50 } as const;
export const CENTRAL_HEADER = { signature: 0x02014b50, length: 46 } as const;
export const DIGITAL_SIGNATURE = { signature: 0x05054b50, length: 6 } as const;
export const ZIP64_END = { signature: 0x06064b50, length: 56 } as const;
export const ZIP64_LOCATOR = { signature: 0x07064b50, length: 20 } as const;
export const END = { signature: 0x06054b50, length: 22 } as const;

export const Flag = { ENCRYPTED: 1 << 0, HAS_DESCRIPTOR: 1 << 3, UTF_8: 1 << 11 } as const;
export const Method = { STORED: 0, DEFLATED: 8, DEFLATE64: 9, BZIP2: 12, LZMA: 14 } as const;
export const Version = { DEFLATE: 20, ZIP64: 45 } as const;

/** The largest values of the fields. In a count, size or offset they mean that a ZIP64 record has the real one. */
export const MAX_16 = 0xffff;
export const MAX_32 = 0xffff_ffff;

export const NO_BYTES: Buffer = Buffer.alloc(0);

/** What the central directory says about an entry, apart from where it is. */
export interface Header {
  /** The system that made it, in the high byte, and the version of the format, in the low one. */
  readonly madeBy: number;
  readonly versionNeeded: number;
  readonly flags: number;
  readonly method: number;
  /** The date in the high half, and the time in the low one. */
  readonly dosTime: number;
  readonly crc: number;
  readonly compressedSize: number;
  readonly size: number;
  readonly internalAttributes: number;
  readonly externalAttributes: number;
  readonly name: Buffer;
  readonly extra: Buffer;
  readonly comment: Buffer;
}

/** An entry of an existing archive. */
export interface Entry extends Header {
  /** Where its local header starts in the file. */
  readonly offset: number;
}

/** Bytes that can be read at any position. */
export interface Bytes {
  readonly size: number;
  /** Gives exactly `length` bytes, or throws. */
  read(position: number, length: number): Buffer;
}

/** A value past 2^53 loses its low bits, and is then refused as lying outside the file. */
export function readUInt64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}

export type Field = readonly [width: 1 | 2 | 4 | 8, value: number];

/** The fields, one after the other. */
export function pack(...fields: Field[]): Buffer {
  const bytes = Buffer.allocUnsafe(fields.reduce((length, [width]) => length + width, 0));
  let at = 0;
  for (const [width, value] of fields) {
    at = width === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, width);
  }
  return bytes;
}
