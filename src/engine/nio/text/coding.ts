import { Buffer } from '../../../runtime/bytes';
import { MalformedInputException, UnmappableCharacterException } from '../../errors/io-exceptions';
import type { Path } from '../path';
import type { Codec } from './charsets';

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
    if (this.#codec.detect && bytes.length >= 2) {
      const [codec, markLength] = this.#codec.detect(bytes);
      this.#codec = codec;
      bytes = bytes.subarray(markLength);
    }
    const whole = isLast ? bytes.length : this.#codec.wholeLength(bytes);
    this.#unfinished = whole < bytes.length ? Buffer.from(bytes.subarray(whole)) : undefined;
    const text = this.#codec.decode(this.#unfinished ? bytes.subarray(0, whole) : bytes);
    if (text !== undefined) return text;
    throw (this.#error = new MalformedInputException(
      `${this.#file.toString()}: The bytes are not valid ${this.#codec.name}.`,
    ));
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
