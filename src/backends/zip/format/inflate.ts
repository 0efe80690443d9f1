// Deflate as RFC 1951 defines it, and Deflate64. Node's zlib lacks the second, and cannot pause a synchronous call.
import { Buffer } from 'node:buffer';
import { NO_BYTES } from './records';
import { ZipException } from './zip-exception';

const PIECE_LENGTH = 256 * 1024;
/** The most that Deflate64 can look back, and copy at once. */
const HISTORY_LENGTH = 65_536;
const MAX_MATCH_LENGTH = 65_538;

const END_OF_BLOCK = 256;
const MAX_CODE_LENGTH = 15;
/** Codes of up to this many bits are found in one step. */
const SHORT_CODE_LENGTH = 10;
/** The order in which a block lists the code lengths of its code lengths. */
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

const damaged = (why: string): ZipException => new ZipException(`the entry is damaged: ${why}`);

/** A prefix code, keyed by its bits in the order in which they arrive. */
class HuffmanCode {
  /** By the next bits of the input: 16 times the symbol, plus the length of its code. 0 if that code is not short. */
  readonly short = new Uint16Array(1 << SHORT_CODE_LENGTH);
  /** The other symbols, by their code with a 1 above it. */
  readonly long = new Map<number, number>();

  /** @param lengths The length of each symbol's code, or 0 if it has none. */
  constructor(lengths: Uint8Array) {
    for (let length = 1, next = 0; length <= MAX_CODE_LENGTH; length++, next *= 2) {
      for (let symbol = -1; (symbol = lengths.indexOf(length, symbol + 1)) >= 0; next++) {
        if (next >> length > 0) throw damaged('a block has too many codes');
        let bits = 0;
        for (let bit = 0; bit < length; bit++) bits = (bits << 1) | ((next >> bit) & 1);
        if (length > SHORT_CODE_LENGTH) this.long.set(bits | (1 << length), symbol);
        else for (; bits < this.short.length; bits += 1 << length) this.short[bits] = symbol * 16 + length;
      }
    }
  }
}

class BitReader {
  #piece: Buffer = NO_BYTES;
  #at = 0;
  /** The bits that are fetched and not yet used, the next one lowest. */
  #bits = 0;
  #count = 0;
  readonly #pieces: Iterator<Buffer>;

  constructor(pieces: Iterable<Buffer>) {
    this.#pieces = pieces[Symbol.iterator]();
  }

  /** A number of up to 16 bits. */
  number(length: number): number {
    if (this.#count < length) this.#fetch();
    const value = this.#bits & ((1 << length) - 1);
    this.#drop(length);
    return value;
  }

  symbol(code: HuffmanCode): number {
    if (this.#count < MAX_CODE_LENGTH) this.#fetch();
    const found = code.short[this.#bits & ((1 << SHORT_CODE_LENGTH) - 1)]!;
    if (found !== 0) {
      this.#drop(found & 15);
      return found >> 4;
    }
    for (let length = SHORT_CODE_LENGTH + 1; length <= MAX_CODE_LENGTH; length++) {
      const symbol = code.long.get((this.#bits & ((1 << length) - 1)) | (1 << length));
      if (symbol === undefined) continue;
      this.#drop(length);
      return symbol;
    }
    throw damaged('a code has no meaning');
  }

  skipToByte(): void {
    this.#drop(this.#count % 8);
  }

  /** Fills `target` with whole bytes. */
  copyTo(target: Buffer): void {
    for (let done = 0; done < target.length;) {
      if (this.#count > 0 || this.#at === this.#piece.length) target[done++] = this.number(8);
      else {
        const count = this.#piece.copy(target, done, this.#at);
        this.#at += count;
        done += count;
      }
    }
  }

  #drop(length: number): void {
    this.#bits >>= length;
    if ((this.#count -= length) < 0) throw damaged('unexpected end of file');
  }

  #fetch(): void {
    for (; this.#count <= 22; this.#count += 8) {
      if (this.#at === this.#piece.length) {
        const next = this.#pieces.next();
        if (next.done) return;
        this.#piece = next.value;
        this.#at = 0;
      }
      this.#bits |= this.#piece[this.#at++]! << this.#count;
    }
  }
}

interface BlockCodes {
  /** For literal bytes, the end of the block, and the lengths of matches. */
  readonly main: HuffmanCode;
  readonly distances: HuffmanCode;
}

let fixedCodes: BlockCodes | undefined;

function readCodes(input: BitReader): BlockCodes {
  const mainCount = 257 + input.number(5);
  const lengths = new Uint8Array(mainCount + 1 + input.number(5));
  const headerLengths = new Uint8Array(HEADER_ORDER.length);
  for (const symbol of HEADER_ORDER.slice(0, 4 + input.number(4))) headerLengths[symbol] = input.number(3);
  const header = new HuffmanCode(headerLengths);

  for (let at = 0; at < lengths.length;) {
    const symbol = input.symbol(header);
    // 16 repeats the last length, and 17 and 18 stand for runs of zeros.
    const length = symbol < 16 ? symbol : symbol === 16 ? lengths[at - 1] : 0;
    const count = symbol < 16 ? 1 : symbol === 18 ? 11 + input.number(7) : 3 + input.number(symbol - 14);
    if (length === undefined || at + count > lengths.length) throw damaged('the code lengths of a block are not valid');
    lengths.fill(length, at, (at += count));
  }
  return {
    main: new HuffmanCode(lengths.subarray(0, mainCount)),
    distances: new HuffmanCode(lengths.subarray(mainCount)),
  };
}

/**
 * What a symbol for a length or a distance adds to the least one. The symbols come in groups of `2 ** groupBits`, and
 * from the third on, each group takes one more extra bit.
 */
function readRange(input: BitReader, index: number, groupBits: number): number {
  const extraBits = (index >> groupBits) - 1;
  if (extraBits <= 0) return index;
  return ((index - (extraBits << groupBits)) << extraBits) + input.number(extraBits);
}

/** Decodes into `output` from `start` on. Gives the position reached, which is under `limit` only at the block's end. */
function readSymbols(
  input: BitReader,
  codes: BlockCodes,
  isWide: boolean,
  output: Buffer,
  start: number,
  limit: number,
): number {
  let at = start;
  while (at < limit) {
    const symbol = input.symbol(codes.main);
    if (symbol < END_OF_BLOCK) {
      output[at++] = symbol;
      continue;
    }
    if (symbol === END_OF_BLOCK) break;
    if (symbol > 285) throw damaged('a code has no meaning');
    const length = 3 + (symbol < 285 ? readRange(input, symbol - 257, 2) : isWide ? input.number(16) : 255);
    let from = at - 1 - readRange(input, input.symbol(codes.distances), 1);
    if (from < 0) throw damaged('it refers to bytes before its start');
    for (const end = at + length; at < end;) output[at++] = output[from++]!;
  }
  return at;
}

/**
 * The inflated bytes in pieces, each made when it is asked for.
 * @param data Pieces that are not empty.
 * @param isWide Whether it is Deflate64, which has longer distances and matches.
 */
export function* inflate(data: Iterable<Buffer>, isWide: boolean): Generator<Buffer> {
  const input = new BitReader(data);
  const limit = HISTORY_LENGTH + PIECE_LENGTH;
  const output = Buffer.allocUnsafe(limit + MAX_MATCH_LENGTH);
  let [start, end] = [0, 0];
  const takePiece = (): Buffer => {
    const piece = Buffer.from(output.subarray(start, end));
    output.copyWithin(0, end - HISTORY_LENGTH, end);
    start = end = HISTORY_LENGTH;
    return piece;
  };

  for (let isLast = false; !isLast;) {
    isLast = input.number(1) === 1;
    const type = input.number(2);
    if (type === 3) throw damaged('a block has an unknown type');
    if (type === 0) {
      input.skipToByte();
      const length = input.number(16);
      if (length + input.number(16) !== 0xffff) throw damaged('the length of a stored block is not valid');
      input.copyTo(output.subarray(end, (end += length)));
      if (end >= limit) yield takePiece();
      continue;
    }
    const codes =
      type === 2
        ? readCodes(input)
        : (fixedCodes ??= {
            main: new HuffmanCode(new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280)),
            distances: new HuffmanCode(new Uint8Array(32).fill(5)),
          });
    while ((end = readSymbols(input, codes, isWide, output, end, limit)) >= limit) yield takePiece();
  }
  if (end > start) yield output.subarray(start, end);
}
