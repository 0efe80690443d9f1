import { CHUNK_SIZE } from './spool';

interface Guess {
  readonly position: number;
  readonly length: number;
  readonly bytes: Promise<Uint8Array>;
}

/** Fetches the next chunk of a file while its reader is busy with this one. */
export class ReadAhead {
  #guess: Guess | undefined;
  readonly #size: number;
  readonly #fill: (target: Uint8Array, position: number) => Promise<void>;

  /** @param fill Is never called twice at once. */
  constructor(size: number, fill: (target: Uint8Array, position: number) => Promise<void>) {
    this.#size = size;
    this.#fill = fill;
  }

  /** Gives `target`, filled, or another buffer in exchange for it. */
  async read(target: Uint8Array, position: number): Promise<Uint8Array> {
    const guess = this.#guess;
    this.#guess = undefined;
    const wasRight = guess?.position === position && guess.length === target.length;
    if (!wasRight) await guess?.bytes.catch(() => undefined);
    const bytes = await (wasRight ? guess.bytes : this.#fetch(target, position));

    // A request for a whole chunk means that the file is being read in order.
    const next = position + CHUNK_SIZE;
    if (target.length !== CHUNK_SIZE || next >= this.#size) return bytes;
    const spare = (wasRight ? target : new Uint8Array(CHUNK_SIZE)).subarray(0, this.#size - next);
    this.#guess = { position: next, length: spare.length, bytes: this.#fetch(spare, next) };
    // An error is reported by the read that needs these bytes.
    this.#guess.bytes.catch(() => undefined);
    return bytes;
  }

  async #fetch(target: Uint8Array, position: number): Promise<Uint8Array> {
    await this.#fill(target, position);
    return target;
  }
}
