import { requireInteger } from '../../errors/illegal-argument';
import { requireBytes } from '../bytes';
import type { OpenedFile } from './opened-file';

/** An open file with a position, at which it reads and writes. */
export class SeekableByteChannel implements Disposable {
  readonly #file: OpenedFile;

  /** @internal */
  constructor(file: OpenedFile) {
    this.#file = file.closeWithFileSystem(() => this.close());
  }

  /**
   * The file of the other side of a transfer, if that is a channel: it must be fit even if no byte passes.
   * @internal
   */
  static fileOf(channel: object): OpenedFile | undefined {
    return #file in channel ? channel.#file : undefined;
  }

  /** Reads into `target`. Returns how many bytes it read, or -1 at the end. */
  read(target: Uint8Array): number {
    return countOrEnd(this.#file.read(requireBytes('The buffer', target)), target);
  }

  /** Returns how many bytes it wrote: all, unless the disk fills up. */
  write(source: Uint8Array): number {
    return this.#file.write(requireBytes('The buffer', source));
  }

  /** Where the next read or write happens. With `APPEND`, that is always the end. */
  position(): number;
  /** Moves the position, also beyond the end: a write there leaves a hole. */
  position(position: number): this;
  position(position?: number): number | this {
    if (position === undefined) return this.#file.position;
    this.#file.position = requireInteger('position', position, 0);
    return this;
  }

  /** The file's size in bytes. */
  size(): number {
    return this.#file.stat().size;
  }

  /** Cuts the file, and the position, down to `size`. It never grows the file. */
  truncate(size: number): this {
    this.#file.shrinkTo(requireInteger('size', size, 0));
    this.#file.position = Math.min(this.#file.position, size);
    return this;
  }

  /** True until it, or its file system, is closed. */
  isOpen(): boolean {
    return this.#file.isOpen;
  }

  /** Throws if the store cannot take what was written. Closing twice is harmless. */
  close(): void {
    this.#file.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

/**
 * Java's result of a read: -1 if there was room and nothing came.
 * @internal
 */
export function countOrEnd(count: number, target: Uint8Array): number {
  return count === 0 && target.length > 0 ? -1 : count;
}
