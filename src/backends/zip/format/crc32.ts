import * as zlib from 'node:zlib';

const POLYNOMIAL = 0xedb88320;

let table: Int32Array | undefined;

/** For the versions of Node before 20.15, whose zlib does not offer it. */
export function crc32ByTable(bytes: Uint8Array): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, remainder) => {
    for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? (remainder >>> 1) ^ POLYNOMIAL : remainder >>> 1;
    return remainder;
  }));
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = remainders[(crc ^ bytes[at]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

export const crc32: (bytes: Uint8Array) => number = zlib.crc32 ?? crc32ByTable;
