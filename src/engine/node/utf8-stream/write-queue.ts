import { Buffer } from '../../../runtime/bytes';

export type Chunk = string | Buffer;

/** What a `Utf8Stream` has accepted and not yet written. */
export class WriteQueue {
  /** In bytes. It includes a batch that has been taken, until that is settled. */
  size = 0;
  readonly #chunks: Chunk[] = [];

  get isEmpty(): boolean {
    return this.#chunks.length === 0;
  }

  add(chunk: Chunk): void {
    this.#chunks.push(chunk);
    this.size += Buffer.byteLength(chunk);
  }

  /** The oldest chunks that fit in `limit` bytes, joined. A chunk is never split, so a larger one goes alone. */
  take(limit: number): Chunk {
    let total = 0;
    const end = this.#chunks.findIndex((chunk, index) => (total += Buffer.byteLength(chunk)) > limit && index > 0);
    const batch = this.#chunks.splice(0, end < 0 ? Infinity : end);
    if (batch.every((chunk) => typeof chunk === 'string')) return batch.join('');
    return Buffer.concat(batch.map((chunk) => Buffer.from(chunk)));
  }

  /** Notes that the first `written` bytes of a batch are in the file. The others go back to the front. */
  settle(batch: Chunk, written: number): void {
    this.size -= written;
    if (written >= Buffer.byteLength(batch)) return;
    const rest = Buffer.from(batch).subarray(written);
    const startsInsideCharacter = (rest[0]! & 0xc0) === 0x80;
    this.#chunks.unshift(typeof batch === 'string' && !startsInsideCharacter ? rest.toString() : rest);
  }
}
