import { IndexOutOfBoundsException } from '../../errors/exceptions';
import { quote, requireInteger, requireString } from '../../errors/illegal-argument';
import type { OpenedFile } from '../channels/opened-file';
import { closeAfter } from '../closing';
import { Encoder, type Codec } from '../text/coding';

/** Java's size, in code units. */
const BUFFER_SIZE = 8192;

/** Writes text to a file. As in Java, what is neither flushed nor closed may never reach the file. */
export class BufferedWriter implements Disposable {
  readonly #file: OpenedFile;
  readonly #encoder: Encoder;
  #pending = '';

  /** @internal */
  constructor(file: OpenedFile, codec: Codec) {
    this.#file = file;
    this.#encoder = new Encoder(codec, file.path);
  }

  /** Writes the low 16 bits of a number as a code unit, such as `BufferedReader.read()` gives. */
  write(unit: number): void;
  /** Writes the text, or a part of it. */
  write(text: string, offset?: number, length?: number): void;
  write(text: string | number, offset = 0, length?: number): void {
    if (typeof text === 'number')
      text = String.fromCharCode(requireInteger('A code unit', text, Number.MIN_SAFE_INTEGER));
    requireString('The text', text);
    const end = length === undefined ? text.length : offset + length;
    if (!Number.isInteger(offset) || !Number.isInteger(end) || offset < 0 || end < offset || end > text.length) {
      throw new IndexOutOfBoundsException(`The range from ${quote(offset)} to ${quote(end)} is not in the text.`);
    }
    this.#file.requireOpen();
    this.#pending += text.slice(offset, end);
    if (this.#pending.length >= BUFFER_SIZE) this.flush();
  }

  /** As `write`, and returns the writer. */
  append(text: string): this {
    this.write(text);
    return this;
  }

  /** Writes the line ending of the file system's platform. */
  newLine(): void {
    this.write(this.#file.face.platform.environment.lineEnding);
  }

  /** Passes all that was written on to the file. */
  flush(): void {
    this.#drain(false);
  }

  /** Flushes, and closes the file even if that fails. Closing twice is harmless. */
  close(): void {
    if (this.#file.isOpen || this.#pending !== '') closeAfter(this.#file, () => this.#drain(true));
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #drain(isLast: boolean): void {
    const text = this.#pending;
    this.#pending = '';
    this.#file.requireOpen();
    const bytes = this.#encoder.encode(text, isLast);
    if (bytes.length > 0) this.#file.writeAll(bytes);
  }
}
