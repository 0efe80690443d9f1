import { Buffer } from 'node:buffer';
import { quote } from '../../../engine/errors/illegal-argument';
import { Extra, newField, withoutFields } from './extra-fields';
import {
  CENTRAL_HEADER,
  DATA_DESCRIPTOR,
  END,
  Flag,
  LOCAL_HEADER,
  MAX_16,
  MAX_32,
  NO_BYTES,
  pack,
  Version,
  ZIP64_END,
  ZIP64_LOCATOR,
  type Field,
  type Header,
} from './records';
import { ZipException } from './zip-exception';

/** Small records are gathered up to this length, since each write to the file has a cost. */
const BATCH_LENGTH = 256 * 1024;

/** Writes an archive from front to back, with ZIP64 records only where a value needs them. */
export class ArchiveWriter {
  #position = 0;
  #flushed = 0;
  #batch: Buffer[] = [];
  readonly #directory: Buffer[] = [];
  readonly #sink: (bytes: Buffer) => void;

  constructor(sink: (bytes: Buffer) => void) {
    this.#sink = sink;
  }

  /** Adds bytes that belong to no entry. */
  addBytes(pieces: Iterable<Buffer>): void {
    for (const piece of pieces) {
      if (piece.length >= BATCH_LENGTH) this.#flush();
      this.#batch.push(piece);
      this.#position += piece.length;
      if (this.#position - this.#flushed >= BATCH_LENGTH) this.#flush();
    }
  }

  /** @param data Compressed as the header says. */
  addEntry(given: Header, data: Iterable<Buffer>, localExtra = given.extra): void {
    const header = dependsOnDescriptor(given) ? given : { ...given, flags: given.flags & ~Flag.HAS_DESCRIPTOR };
    this.#directory.push(centralHeader(header, this.#position));
    this.addBytes([localHeader(header, localExtra)]);
    this.addBytes(data);
    if (dependsOnDescriptor(header)) this.addBytes([dataDescriptor(header)]);
  }

  finish(comment: Buffer): void {
    const start = this.#position;
    this.addBytes(this.#directory);
    const [count, length] = [this.#directory.length, this.#position - start];
    if (count >= MAX_16 || length >= MAX_32 || start >= MAX_32) this.addBytes([zip64End(count, length, start)]);
    this.addBytes([endRecord(count, length, start, comment.length), comment]);
    this.#flush();
  }

  #flush(): void {
    if (this.#position > this.#flushed)
      this.#sink(this.#batch.length === 1 ? this.#batch[0]! : Buffer.concat(this.#batch));
    this.#batch = [];
    this.#flushed = this.#position;
  }
}

/** Only an encrypted entry keeps its data descriptor, because that flag also decides how its password is checked. */
export function dependsOnDescriptor({ flags }: Header): boolean {
  return (flags & Flag.ENCRYPTED) !== 0 && (flags & Flag.HAS_DESCRIPTOR) !== 0;
}

function isLarge({ size, compressedSize }: Header): boolean {
  return size >= MAX_32 || compressedSize >= MAX_32;
}

/** The fields that both headers have, and the extra fields that follow the name. */
function sharedPart(header: Header, oldExtra: Buffer, offset: number): { fields: Field[]; extra: Buffer } {
  const { name, size, compressedSize } = header;
  const wide = [...(isLarge(header) ? [size, compressedSize] : []), ...(offset >= MAX_32 ? [offset] : [])];
  const zip64 = wide.length > 0 ? newField(Extra.ZIP64, pack(...wide.map((value): Field => [8, value]))) : NO_BYTES;
  const extra = Buffer.concat([zip64, withoutFields(oldExtra, [Extra.ZIP64])]);
  if (name.length > MAX_16 || extra.length > MAX_16) {
    throw new ZipException(`the name or the extra fields of ${quote(name.toString())} take over ${MAX_16} bytes`);
  }
  const fields: Field[] = [
    [2, Math.max(header.versionNeeded, wide.length > 0 ? Version.ZIP64 : 0)],
    [2, header.flags],
    [2, header.method],
    [4, header.dosTime],
    [4, header.crc],
    [4, isLarge(header) ? MAX_32 : compressedSize],
    [4, isLarge(header) ? MAX_32 : size],
    [2, name.length],
    [2, extra.length],
  ];
  return { fields, extra };
}

function localHeader(header: Header, localExtra: Buffer): Buffer {
  const { fields, extra } = sharedPart(header, localExtra, 0);
  return Buffer.concat([pack([4, LOCAL_HEADER.signature], ...fields), header.name, extra]);
}

function dataDescriptor(header: Header): Buffer {
  const width = isLarge(header) ? 8 : 4;
  return pack([4, DATA_DESCRIPTOR.signature], [4, header.crc], [width, header.compressedSize], [width, header.size]);
}

/** The number of a disk, in an archive that is not split. */
const FIRST_DISK = 0;

function centralHeader(header: Header, offset: number): Buffer {
  const { fields, extra } = sharedPart(header, header.extra, offset);
  const fixed = pack(
    [4, CENTRAL_HEADER.signature],
    [2, header.madeBy],
    ...fields,
    [2, header.comment.length],
    [2, FIRST_DISK],
    [2, header.internalAttributes],
    [4, header.externalAttributes],
    [4, Math.min(offset, MAX_32)],
  );
  return Buffer.concat([fixed, header.name, extra, header.comment]);
}

/** The ZIP64 end record, and the locator that points to it. */
function zip64End(count: number, length: number, start: number): Buffer {
  const lengthOfRest = ZIP64_END.length - 12;
  const diskCount = 1;
  const record = pack(
    [4, ZIP64_END.signature],
    [8, lengthOfRest],
    [2, Version.ZIP64],
    [2, Version.ZIP64],
    [4, FIRST_DISK],
    [4, FIRST_DISK],
    [8, count],
    [8, count],
    [8, length],
    [8, start],
  );
  const locator = pack([4, ZIP64_LOCATOR.signature], [4, FIRST_DISK], [8, start + length], [4, diskCount]);
  return Buffer.concat([record, locator]);
}

function endRecord(count: number, length: number, start: number, commentLength: number): Buffer {
  return pack(
    [4, END.signature],
    [2, FIRST_DISK],
    [2, FIRST_DISK],
    [2, Math.min(count, MAX_16)],
    [2, Math.min(count, MAX_16)],
    [4, Math.min(length, MAX_32)],
    [4, Math.min(start, MAX_32)],
    [2, commentLength],
  );
}
