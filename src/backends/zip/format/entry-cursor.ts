import type { Buffer } from 'node:buffer';
import { NO_BYTES } from './records';

/** Reads an entry at any position, and holds one piece of it. To go back, it must decode from the start again. */
export class EntryCursor {
  /** About how many bytes were decoded again because a read went back. */
  repeated = 0;
  #pieces: Iterator<Buffer, undefined> | undefined;
  #piece = NO_BYTES;
  #pieceStart = 0;
  readonly #start: (wanted: number) => Iterator<Buffer, undefined>;

  /** @param start Decodes from the start, for a first read of `wanted` bytes. */
  constructor(start: (wanted: number) => Iterator<Buffer, undefined>) {
    this.#start = start;
  }

  /** Fills `target`, which must not reach past the end of the entry. */
  read(target: Uint8Array, position: number): void {
    if (position < this.#pieceStart) this.repeated += position + this.#piece.length;
    if (position < this.#pieceStart || this.#pieces === undefined) {
      this.#pieces = this.#start(target.length);
      this.#piece = NO_BYTES;
      this.#pieceStart = 0;
    }
    const pieces = this.#pieces;
    // If decoding throws, the next read starts afresh.
    this.#pieces = undefined;
    for (let done = 0; done < target.length;) {
      const offset = position + done - this.#pieceStart;
      if (offset < this.#piece.length) done += this.#piece.copy(target, done, offset);
      else {
        this.#pieceStart += this.#piece.length;
        this.#piece = pieces.next().value!;
      }
    }
    this.#pieces = pieces;
  }
}
