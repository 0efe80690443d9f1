import { EventEmitter } from 'node:events';
import { Readable } from 'node:stream';

/** What `FileHandle.readLines` gives: the events `line`, `error` and `close`, and an iterator of the lines. */
export class LineReader extends EventEmitter {
  readonly #input: Readable;
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  #unfinished = '';
  #isAfterReturn = false;
  #isClosed = false;

  constructor(input: Readable) {
    super();
    this.#input = input;
    input.on('data', (chunk: string | Uint8Array) =>
      this.#take(typeof chunk === 'string' ? chunk : this.#decoder.decode(chunk, { stream: true })),
    );
    input.on('error', (error) => this.emit('error', error));
    input.on('end', () => {
      const last = this.#unfinished + this.#decoder.decode();
      if (last !== '' && !this.#isClosed) this.emit('line', last);
      this.close();
    });
  }

  pause(): this {
    this.#input.pause();
    return this;
  }

  resume(): this {
    this.#input.resume();
    return this;
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.pause().emit('close');
  }

  [Symbol.asyncIterator](): AsyncIterator<string> {
    const lines = new Readable({ objectMode: true, read: () => void this.resume() });
    this.on('line', (line) => lines.destroyed || lines.push(line) || this.pause());
    this.on('error', (error: Error) => lines.destroy(error));
    if (this.#isClosed) lines.push(null);
    else this.on('close', () => lines.push(null));
    return lines[Symbol.asyncIterator]();
  }

  #take(text: string): void {
    if (text === '') return;
    const pieces = (this.#isAfterReturn ? text.replace(/^\n/, '') : text).split(/\r\n?|[\n\u2028\u2029]/);
    this.#isAfterReturn = text.endsWith('\r');
    pieces[0] = this.#unfinished + pieces[0];
    this.#unfinished = pieces.pop()!;
    for (const line of pieces) this.emit('line', line);
  }
}
