import { Buffer } from 'node:buffer';
import { pack } from './records';

export const Extra = {
  ZIP64: 0x0001,
  NTFS_TIMES: 0x000a,
  UNIX_TIMES: 0x5455,
  OLD_UNIX_TIMES: 0x5855,
  UNICODE_NAME: 0x7075,
  AES: 0x9901,
} as const;

const PREFIX_LENGTH = 4;

/** Where the field at `start` ends. `undefined` if no whole field is there, as in the padding that aligns data. */
function endOfField(extra: Buffer, start: number): number | undefined {
  if (start + PREFIX_LENGTH > extra.length) return undefined;
  const end = start + PREFIX_LENGTH + extra.readUInt16LE(start + 2);
  return end <= extra.length ? end : undefined;
}

/** The data of the first field with this id. */
export function findField(extra: Buffer, id: number): Buffer | undefined {
  for (let start = 0, end; (end = endOfField(extra, start)) !== undefined; start = end) {
    if (extra.readUInt16LE(start) === id) return extra.subarray(start + PREFIX_LENGTH, end);
  }
  return undefined;
}

/** The whole fields, less those with these ids. */
export function withoutFields(extra: Buffer, ids: readonly number[]): Buffer {
  const kept: Buffer[] = [];
  for (let start = 0, end; (end = endOfField(extra, start)) !== undefined; start = end) {
    if (!ids.includes(extra.readUInt16LE(start))) kept.push(extra.subarray(start, end));
  }
  return Buffer.concat(kept);
}

export function newField(id: number, data: Buffer): Buffer {
  return Buffer.concat([pack([2, id], [2, data.length]), data]);
}
