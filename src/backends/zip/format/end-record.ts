import type { Buffer } from 'node:buffer';
import {
  CENTRAL_HEADER,
  DIGITAL_SIGNATURE,
  END,
  LOCAL_HEADER,
  MAX_16,
  pack,
  readUInt64,
  ZIP64_END,
  ZIP64_LOCATOR,
  type Bytes,
} from './records';
import { NotArchiveException, ZipException } from './zip-exception';

/** What the records at the end of an archive say. */
export interface EndRecord {
  readonly entryCount: number;
  /** Where the central directory starts in the file. */
  readonly directoryStart: number;
  readonly directoryLength: number;
  /** What to add to each stored offset, because bytes were put before the archive afterwards. */
  readonly shift: number;
  readonly comment: Buffer;
  /** Whether nothing follows it in the file. */
  readonly isLast: boolean;
  readonly isSplit: boolean;
}

const SIGNATURE = pack([4, END.signature]);
/** How many look-alikes of the record are tried. Each costs a read. */
const MAX_CANDIDATES = 64;

/**
 * Finds the end record. A comment, or an archive that is stored in this one, may hold a look-alike, so the one that
 * fits the file best is taken.
 */
export function findEndRecord(file: Bytes): EndRecord {
  const startsAsArchive = hasSignature(file, 0, LOCAL_HEADER.signature);
  const found: EndRecord[] = [];
  for (const position of candidates(file)) {
    const record = readEndRecord(file, position);
    if (record?.isLast && record.shift === 0 && !record.isSplit) return record;
    if (record) found.push(record);
  }
  // If an archive that holds another is cut short, the inner one's record is found, shifted and not last. Skip it.
  const best = found.find(({ isLast }) => isLast) ?? found.find(({ shift }) => shift === 0 || !startsAsArchive);
  if (best?.isSplit) throw new ZipException('it is one part of a split archive, and those are not supported');
  if (best) return best;
  if (startsAsArchive) throw new ZipException('it is truncated or damaged: its central directory is missing');
  throw new NotArchiveException(`it is not a zip archive: ${file.size === 0 ? 'it is empty' : 'it has no end record'}`);
}

/** The positions of the signature, from the last one back. */
function* candidates(file: Bytes): Generator<number> {
  const start = Math.max(0, file.size - END.length - MAX_16);
  const tail = file.read(start, file.size - start);
  for (let from = tail.length - END.length, tried = 0; from >= 0 && tried < MAX_CANDIDATES; tried++) {
    const at = tail.lastIndexOf(SIGNATURE, from);
    if (at < 0) return;
    yield start + at;
    from = at - 1;
  }
}

/** `undefined` unless a central directory ends where the record starts. */
function readEndRecord(file: Bytes, position: number): EndRecord | undefined {
  const record = file.read(position, END.length);
  const commentLength = record.readUInt16LE(20);
  const end = position + END.length + commentLength;
  if (end > file.size) return undefined;

  const { disk, entryCount, length, offset, directoryEnd } = readZip64End(file, position) ?? {
    disk: record.readUInt16LE(4),
    entryCount: record.readUInt16LE(10),
    length: record.readUInt32LE(12),
    offset: record.readUInt32LE(16),
    directoryEnd: position,
  };
  const isInPlace = offset + length === directoryEnd;
  const directoryStart =
    (isInPlace ? undefined : signedDirectoryStart(file, directoryEnd, length)) ?? directoryEnd - length;
  const shift = directoryStart - offset;
  const isLast = end === file.size;
  const isSplit = disk !== 0;
  const hasDirectory = length === 0 ? entryCount === 0 : hasSignature(file, directoryStart, CENTRAL_HEADER.signature);
  if (isSplit ? !isLast : shift < 0 || !hasDirectory) return undefined;
  const comment = file.read(position + END.length, commentLength);
  return { entryCount, directoryStart, directoryLength: length, shift, comment, isLast, isSplit };
}

/** Whether the rest of these bytes is the digital signature that may follow the last entry of a central directory. */
export function isDigitalSignature(bytes: Buffer, at: number): boolean {
  const dataLength = bytes.length - at - DIGITAL_SIGNATURE.length;
  return (
    dataLength >= 0 &&
    bytes.readUInt32LE(at) === DIGITAL_SIGNATURE.signature &&
    bytes.readUInt16LE(at + 4) === dataLength
  );
}

/** Where the directory starts, if a digital signature ends at `end` and is not counted in the directory's length. */
function signedDirectoryStart(file: Bytes, end: number, length: number): number | undefined {
  const start = Math.max(length, end - DIGITAL_SIGNATURE.length - MAX_16);
  if (start >= end) return undefined;
  const tail = file.read(start, end - start);
  const marker = pack([4, DIGITAL_SIGNATURE.signature]);
  let at = tail.indexOf(marker);
  while (at >= 0 && !isDigitalSignature(tail, at)) at = tail.indexOf(marker, at + 1);
  return at >= 0 && hasSignature(file, start + at - length, CENTRAL_HEADER.signature) ? start + at - length : undefined;
}

interface Zip64End {
  readonly disk: number;
  readonly entryCount: number;
  readonly length: number;
  readonly offset: number;
  readonly directoryEnd: number;
}

function readZip64End(file: Bytes, endPosition: number): Zip64End | undefined {
  const locator = endPosition - ZIP64_LOCATOR.length;
  if (!hasSignature(file, locator, ZIP64_LOCATOR.signature)) return undefined;
  // In a shifted archive the stated position is wrong, but the record nearly always has its least length.
  const usual = locator - ZIP64_END.length;
  const stated = readUInt64(file.read(locator, ZIP64_LOCATOR.length), 8);
  const position = [usual, stated].find((each) => each <= usual && hasSignature(file, each, ZIP64_END.signature));
  if (position === undefined) return undefined;
  const record = file.read(position, ZIP64_END.length);
  return {
    disk: record.readUInt32LE(16),
    entryCount: readUInt64(record, 32),
    length: readUInt64(record, 40),
    offset: readUInt64(record, 48),
    directoryEnd: position,
  };
}

function hasSignature(file: Bytes, position: number, signature: number): boolean {
  return position >= 0 && position + 4 <= file.size && file.read(position, 4).readUInt32LE(0) === signature;
}
