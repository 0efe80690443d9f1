import { Buffer } from '../../../runtime/bytes';
import { MalformedInputException, UnmappableCharacterException } from '../../errors/io-exceptions';
import type { Path } from '../path';

/** Converts between text and the bytes of one charset. It never substitutes a character for bad input. */
export interface Codec {
  readonly name: string;
  /** The byte order mark, written before any text. */
  readonly mark?: readonly number[];
  /** Reads the byte order mark: gives the codec for the rest of the file, and the mark's length. */
  detect?(start: Uint8Array): readonly [Codec, number];
  /** The length of these bytes, less an unfinished character at their end. */
  wholeLength(bytes: Uint8Array): number;
  /** `undefined` if the bytes are not valid. */
  decode(bytes: Buffer): string | undefined;
  /** Whether the bytes that `decode` refused are well-formed, and only stand for no character. */
  isUnmappable?(bytes: Buffer): boolean;
  /** `undefined` if a character of this well-formed text has no bytes. */
  encode(text: string): Uint8Array | undefined;
}

/** Turns a file's bytes into text, part by part. A character may lie across two parts. */
export class Decoder {
  #unfinished: Buffer | undefined = undefined;
  #error: Error | undefined = undefined;
  #codec: Codec;
  readonly #file: Path;

  constructor(codec: Codec, file: Path) {
    this.#codec = codec;
    this.#file = file;
  }

  /** Does not keep `part`. After malformed bytes every call fails, so that no text is skipped unnoticed. */
  decode(part: Buffer, isLast: boolean): string {
    if (this.#error) throw this.#error;
    let bytes = this.#unfinished ? Buffer.concat([this.#unfinished, part]) : part;
    if (this.#codec.detect && this.#codec.wholeLength(bytes) > 0) {
      const [codec, markLength] = this.#codec.detect(bytes);
      this.#codec = codec;
      bytes = bytes.subarray(markLength);
    }
    const whole = isLast ? bytes.length : this.#codec.wholeLength(bytes);
    this.#unfinished = whole < bytes.length ? Buffer.from(bytes.subarray(whole)) : undefined;
    if (this.#unfinished) bytes = bytes.subarray(0, whole);
    const text = this.#codec.decode(bytes);
    if (text !== undefined) return text;
    const type = this.#codec.isUnmappable?.(bytes) ? UnmappableCharacterException : MalformedInputException;
    throw (this.#error = new type(`${this.#file.toString()}: The bytes are not valid ${this.#codec.name}.`));
  }
}

/** Turns text into a file's bytes, part by part. A surrogate pair may lie across two parts. */
export class Encoder {
  #unfinished = '';
  #isAtStart = true;
  readonly #codec: Codec;
  readonly #file: Path;

  constructor(codec: Codec, file: Path) {
    this.#codec = codec;
    this.#file = file;
  }

  encode(part: string, isLast: boolean): Uint8Array {
    const codec = this.#codec;
    const file = this.#file;
    let text = this.#unfinished + part;
    const endsInHighSurrogate = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.#unfinished = endsInHighSurrogate && !isLast ? text.slice(-1) : '';
    if (this.#unfinished !== '') text = text.slice(0, -1);

    if (!text.isWellFormed()) {
      throw new MalformedInputException(`${file.toString()}: The text holds half of a surrogate pair.`);
    }
    const bytes = codec.encode(text);
    if (bytes === undefined) {
      throw new UnmappableCharacterException(`${file.toString()}: The text has a character that ${codec.name} lacks.`);
    }
    if (!codec.mark || !this.#isAtStart || text === '') return bytes;
    this.#isAtStart = false;
    return Buffer.concat([Buffer.from(codec.mark), bytes]);
  }
}
