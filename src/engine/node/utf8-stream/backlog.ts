import { Buffer } from '../../../runtime/bytes';
import type { Chunk, Settings } from './settings';

interface Batch {
  readonly chunks: Chunk[];
  length: number;
}

/** What a `Utf8Stream` has yet to write, in batches of up to `maxWrite`. Text is counted in characters. */
export class Backlog {
  length = 0;
  /** What is left of the batch that is being written. */
  current: Chunk;
  #batches: Batch[] = [];
  readonly #settings: Settings;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.current = this.#join([]);
  }

  get hasBatches(): boolean {
    return this.#batches.length > 0;
  }

  add(chunk: Chunk): void {
    let batch = this.#batches.at(-1);
    if (!batch || batch.length + chunk.length > this.#settings.maxWrite) {
      this.#batches.push((batch = { chunks: [], length: 0 }));
    }
    batch.chunks.push(chunk);
    batch.length += chunk.length;
    this.length += chunk.length;
  }

  /** Makes the next batch the current one, unless some of that is left. */
  advance(): void {
    if (this.current.length === 0) this.current = this.#join(this.#batches.shift()?.chunks ?? []);
  }

  markWritten(bytes: number): void {
    this.current = this.restOf(this.current, bytes);
  }

  /** The next batch, for a write that goes past the current one. */
  takeBatch(): Chunk {
    return this.#join(this.#batches.shift()?.chunks ?? []);
  }

  putBack(chunk: Chunk): void {
    this.#batches.unshift({ chunks: [chunk], length: chunk.length });
  }

  /** What is left of a chunk after a write, which no longer counts. A character that was cut is left whole. */
  restOf(chunk: Chunk, bytes: number): Chunk {
    const rest = typeof chunk === 'string' ? chunk.slice(wholeCharactersIn(chunk, bytes)) : chunk.subarray(bytes);
    this.length -= chunk.length - rest.length;
    return rest;
  }

  clear(): void {
    this.#batches = [];
  }

  #join(chunks: Chunk[]): Chunk {
    // A stream takes chunks of one kind only.
    return this.#settings.contentMode === 'utf8' ? chunks.join('') : Buffer.concat(chunks as Buffer[]);
  }
}

function wholeCharactersIn(text: string, byteCount: number): number {
  const bytes = Buffer.from(text);
  if (byteCount >= bytes.length) return text.length;
  let end = byteCount;
  while (end > 0 && bytes.readUInt8(end) >> 6 === 0b10) end--;
  return bytes.toString('utf8', 0, end).length;
}
