import { Buffer } from '../../../runtime/bytes';
import { requireInteger } from '../../errors/illegal-argument';
import type { OpenedFile } from '../channels/opened-file';
import { Decoder, type Codec } from '../text/coding';
import { END, LazyStream } from './lazy-stream';

/** Java's size. It decides how much good text is read before malformed bytes are noticed. */
const BUFFER_SIZE = 8192;
const LINE_END = /[\n\r]/g;

/** Reads a file's text in order. A line ends with `\n`, `\r\n` or `\r`. */
export class BufferedReader implements Disposable {
  readonly #file: OpenedFile;
  readonly #decoder: Decoder;
  readonly #bytes = Buffer.allocUnsafe(BUFFER_SIZE);
  #text = '';
  #at = 0;
  /** The last line ended with `\r`, so a `\n` that comes next belongs to it. */
  #skipsLineFeed = false;

  /** @internal */
  constructor(file: OpenedFile, codec: Codec) {
    this.#file = file;
    this.#decoder = new Decoder(codec, file.path);
  }

  /** The next UTF-16 code unit, or -1 at the end. */
  read(): number;
  /** The next `length` code units, or all that are left if they are fewer, or `null` at the end. */
  read(length: number): string | null;
  read(length?: number): number | string | null {
    if (length === undefined) return this.#hasText() ? this.#text.charCodeAt(this.#at++) : -1;
    requireInteger('length', length, 0);
    let text = '';
    while (text.length < length && this.#hasText()) text += this.#take(length - text.length);
    return text === '' && length > 0 ? null : text;
  }

  /** The next line without its ending, or `null` at the end. */
  readLine(): string | null {
    let line: string | null = null;
    while (this.#hasText()) {
      LINE_END.lastIndex = this.#at;
      const isEnded = LINE_END.test(this.#text);
      line = (line ?? '') + this.#take(isEnded ? LINE_END.lastIndex - 1 - this.#at : Infinity);
      if (!isEnded) continue;
      this.#skipsLineFeed = this.#text[this.#at++] === '\r';
      break;
    }
    return line;
  }

  /** The lines that are left. The reader stays open. */
  lines(): LazyStream<string> {
    return new LazyStream(() => this.readLine() ?? END);
  }

  /** Passes over `count` code units, or all that are left if they are fewer. Returns how many that was. */
  skip(count: number): number {
    requireInteger('count', count, 0);
    let skipped = 0;
    while (skipped < count && this.#hasText()) skipped += this.#take(count - skipped).length;
    return skipped;
  }

  /** Whether there is more to read. */
  ready(): boolean {
    return this.#hasText();
  }

  /** Closing twice is harmless. */
  close(): void {
    this.#file.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** Up to `limit` code units of those that are already decoded. */
  #take(limit: number): string {
    const text = this.#text.slice(this.#at, this.#at + limit);
    this.#at += text.length;
    return text;
  }

  #hasText(): boolean {
    this.#file.requireOpen();
    for (;;) {
      if (this.#skipsLineFeed && this.#at < this.#text.length) {
        this.#skipsLineFeed = false;
        if (this.#text[this.#at] === '\n') this.#at++;
      }
      if (this.#at < this.#text.length) return true;
      const count = this.#file.read(this.#bytes);
      this.#text = this.#decoder.decode(this.#bytes.subarray(0, count), count === 0);
      this.#at = 0;
      if (count === 0) return false;
    }
  }
}
