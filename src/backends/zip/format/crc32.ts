import * as zlib from 'node:zlib';

const POLYNOMIAL = 0xedb88320;

let table: Int32Array | undefined;

/** For the versions of Node before 20.15, whose zlib does not offer it. */
export function crc32ByTable(bytes: Uint8Array, before = 0): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, remainder) => {
    for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? (remainder >>> 1) ^ POLYNOMIAL : remainder >>> 1;
    return remainder;
  }));
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = remainders[(crc ^ bytes[at]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The checksum of `bytes`, or of a longer run whose earlier part has the checksum `before`. */
export const crc32: (bytes: Uint8Array, before?: number) => number = zlib.crc32 ?? crc32ByTable;
