import type { Buffer } from 'node:buffer';
import { parseCentralDirectory } from './central-directory';
import { checkReadable, decompress, decompressInPieces, MAX_WHOLE_SIZE } from './compression';
import { findEndRecord, type EndRecord } from './end-record';
import { EntryCursor } from './entry-cursor';
import { LOCAL_HEADER, Method, type Bytes, type Entry } from './records';
import { ZipException } from './zip-exception';

const MAX_DIRECTORY_LENGTH = 256 * 1024 ** 2;
const PIECE_LENGTH = 1024 ** 2;

/**
 * An archive whose central directory has been read. Sizes and names come from there: a local header is read only to
 * find the data. Damaged bytes cause a `ZipException`.
 */
export class ArchiveReader {
  readonly entries: readonly Entry[];
  readonly #end: EndRecord;
  readonly #directory: Buffer;
  readonly #file: Bytes;

  constructor(file: Bytes) {
    this.#file = file;
    this.#end = findEndRecord(file);
    const { directoryStart, directoryLength } = this.#end;
    if (directoryLength > MAX_DIRECTORY_LENGTH) {
      throw new ZipException(`its central directory is over the limit of ${MAX_DIRECTORY_LENGTH} bytes`);
    }
    this.#directory = file.read(directoryStart, directoryLength);
    this.entries = parseCentralDirectory(this.#directory, this.#end);
  }

  get comment(): Buffer {
    return this.#end.comment;
  }

  /** The bytes before the first entry, such as a script that runs or extracts the archive. */
  preamble(): Iterable<Buffer> {
    const length = this.entries.reduce((least, { offset }) => Math.min(least, offset), this.#end.directoryStart);
    return this.#pieces(0, length);
  }

  /** The entry's content, checked against its size and checksum. */
  read(entry: Entry, maxSize: number): Buffer {
    checkReadable(entry, maxSize);
    if (entry.size > MAX_WHOLE_SIZE) throw new ZipException('an entry of 2 GiB or more can be read, but not changed');
    return decompress(entry, this.#file.read(this.#locate(entry).dataStart, entry.compressedSize));
  }

  /** For an entry that is too large to read whole. Damage shows only when a read comes to it, or to the end. */
  openCursor(entry: Entry, maxSize: number): EntryCursor {
    checkReadable(entry, maxSize);
    const { dataStart } = this.#locate(entry);
    return new EntryCursor((wanted) => {
      // zlib is twice as fast, for a caller who takes it all at once anyway.
      const isWhole = entry.method === Method.DEFLATED && wanted === entry.size && wanted <= MAX_WHOLE_SIZE;
      return isWhole
        ? [this.read(entry, maxSize)].values()
        : decompressInPieces(entry, this.#pieces(dataStart, entry.compressedSize));
    });
  }

  /** What a copy of the entry needs besides its header. The data stays compressed or encrypted, and is not checked. */
  readRaw(entry: Entry): { localExtra: Buffer; data: Iterable<Buffer> } {
    const { extraStart, dataStart } = this.#locate(entry);
    const localExtra = this.#file.read(extraStart, dataStart - extraStart);
    return { localExtra, data: this.#pieces(dataStart, entry.compressedSize) };
  }

  /** Throws if the file has been overwritten with another archive, so that the entries' offsets mean nothing. */
  checkUnchanged(): void {
    if (this.#file.read(this.#end.directoryStart, this.#directory.length).equals(this.#directory)) return;
    throw new ZipException('it was overwritten while it was open');
  }

  #locate({ offset, compressedSize }: Entry): { extraStart: number; dataStart: number } {
    const header = this.#file.read(offset, LOCAL_HEADER.length);
    const extraStart = offset + LOCAL_HEADER.length + header.readUInt16LE(26);
    const dataStart = extraStart + header.readUInt16LE(28);
    if (header.readUInt32LE(0) !== LOCAL_HEADER.signature || dataStart + compressedSize > this.#end.directoryStart) {
      throw new ZipException(`the entry at byte ${offset} is damaged: its local header is not valid`);
    }
    return { extraStart, dataStart };
  }

  *#pieces(start: number, length: number): Generator<Buffer> {
    for (let done = 0; done < length; done += PIECE_LENGTH) {
      yield this.#file.read(start + done, Math.min(PIECE_LENGTH, length - done));
    }
  }
}
