import { requireInteger } from '../../errors/illegal-argument';
import { rangeOf } from '../bytes';
import type { OpenedFile } from '../channels/opened-file';

/** Writes bytes to a file in order. It has no buffer of its own. */
export class OutputStream implements Disposable {
  readonly #file: OpenedFile;

  /** @internal */
  constructor(file: OpenedFile) {
    this.#file = file;
  }

  /** Writes the low eight bits of a number. */
  write(byte: number): void;
  /** Writes all of `bytes`, or of a part of them. */
  write(bytes: Uint8Array, offset?: number, length?: number): void;
  write(bytes: Uint8Array | number, offset?: number, length?: number): void {
    if (typeof bytes !== 'number') return this.#file.writeAll(rangeOf(bytes, offset, length));
    this.#file.writeAll(Uint8Array.of(requireInteger('A byte', bytes, Number.MIN_SAFE_INTEGER)));
  }

  /** Does nothing, since every write has already reached the file. */
  flush(): void {}

  /** Throws if the store cannot take what was written. Closing twice is harmless. */
  close(): void {
    this.#file.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
