import type { Buffer } from 'node:buffer';
import { isDigitalSignature, type EndRecord } from './end-record';
import { Extra, findField } from './extra-fields';
import { CENTRAL_HEADER, LOCAL_HEADER, MAX_16, MAX_32, NO_BYTES, readUInt64, type Entry } from './records';
import { ZipException } from './zip-exception';

const damaged = (why: string): ZipException => new ZipException(`its central directory is damaged: ${why}`);

/** The entries of a central directory, in its order. */
export function parseCentralDirectory(directory: Buffer, end: EndRecord): Entry[] {
  const entries: Entry[] = [];
  let claimed = 0;
  for (let at = 0; at < directory.length && !isDigitalSignature(directory, at);) {
    const entry = parseEntry(directory, at, end.shift);
    if (entry === undefined) throw damaged(`the header of entry ${entries.length + 1} is not valid`);
    const length = LOCAL_HEADER.length + entry.compressedSize;
    if (entry.offset + length > end.directoryStart) throw damaged(`entry ${entries.length + 1} lies outside the data`);
    entries.push(entry);
    claimed += length;
    at += CENTRAL_HEADER.length + entry.name.length + entry.extra.length + entry.comment.length;
  }
  // Tools without ZIP64 let the count wrap around.
  if (entries.length !== end.entryCount && (entries.length & MAX_16) !== end.entryCount) {
    throw damaged(`it has ${entries.length} entries, but should have ${end.entryCount}`);
  }
  if (claimed > end.directoryStart) throw new ZipException('its entries overlap, as those of a zip bomb do');
  return entries;
}

function parseEntry(bytes: Buffer, at: number, shift: number): Entry | undefined {
  const nameStart = at + CENTRAL_HEADER.length;
  if (nameStart > bytes.length || bytes.readUInt32LE(at) !== CENTRAL_HEADER.signature) return undefined;
  const extraStart = nameStart + bytes.readUInt16LE(at + 28);
  const commentStart = extraStart + bytes.readUInt16LE(at + 30);
  const end = commentStart + bytes.readUInt16LE(at + 32);
  if (end > bytes.length) return undefined;

  const extra = slice(bytes, extraStart, commentStart);
  const widen = zip64Values(extra);
  const size = widen(bytes.readUInt32LE(at + 24));
  const compressedSize = widen(bytes.readUInt32LE(at + 20));
  const offset = widen(bytes.readUInt32LE(at + 42)) + shift;
  if (!Number.isSafeInteger(size)) return undefined;
  return {
    madeBy: bytes.readUInt16LE(at + 4),
    versionNeeded: bytes.readUInt16LE(at + 6),
    flags: bytes.readUInt16LE(at + 8),
    method: bytes.readUInt16LE(at + 10),
    dosTime: bytes.readUInt32LE(at + 12),
    crc: bytes.readUInt32LE(at + 16),
    compressedSize,
    size,
    internalAttributes: bytes.readUInt16LE(at + 36),
    externalAttributes: bytes.readUInt32LE(at + 38),
    name: slice(bytes, nameStart, extraStart),
    extra,
    comment: slice(bytes, commentStart, end),
    offset,
  };
}

/** Gives the real value of a field. The ZIP64 field holds only those that overflowed, so the order of asking matters. */
function zip64Values(extra: Buffer): (value: number) => number {
  let at = 0;
  return (value) => {
    const field = value === MAX_32 ? findField(extra, Extra.ZIP64) : undefined;
    if (field === undefined || at + 8 > field.length) return value;
    at += 8;
    return readUInt64(field, at - 8);
  };
}

function slice(bytes: Buffer, start: number, end: number): Buffer {
  return start === end ? NO_BYTES : bytes.subarray(start, end);
}
