import { Buffer } from 'node:buffer';
import type { FsModule } from '../../engine/node/fs-module';

export type Chunk = string | ArrayBufferView | ArrayBufferLike;

/** How many bytes wait before they are written, unless the options say. */
const HIGH_WATER_MARK = 4096;

/** What `Bun.file(path).writer()` gives. Like Bun's, it writes from the start and does not shorten the file. */
export class FileSink {
  readonly #fs: FsModule;
  readonly #ownsDescriptor: boolean;
  #descriptor: number | undefined;
  #waiting: Uint8Array[] = [];
  #waitingBytes = 0;
  #highWaterMark = HIGH_WATER_MARK;

  constructor(fs: FsModule, descriptor: number, ownsDescriptor: boolean) {
    this.#fs = fs;
    this.#descriptor = descriptor;
    this.#ownsDescriptor = ownsDescriptor;
  }

  start(options?: { readonly highWaterMark?: number }): void {
    this.#highWaterMark = options?.highWaterMark ?? this.#highWaterMark;
  }

  /** Once it has ended, Bun answers `true` and writes nothing. */
  write(chunk: Chunk): number | true {
    if (this.#descriptor === undefined) return true;
    const bytes = Buffer.from(bytesOf(chunk));
    // Bun also writes what is waiting as soon as the caller yields.
    if (this.#waiting.push(bytes) === 1) queueMicrotask(() => this.#flushQuietly());
    this.#waitingBytes += bytes.length;
    if (this.#waitingBytes >= this.#highWaterMark) this.flush();
    return bytes.length;
  }

  /** @returns How many bytes were waiting. */
  flush(): number {
    const bytes = Buffer.concat(this.#waiting);
    if (bytes.length > 0 && this.#descriptor !== undefined) this.#fs.writeFileSync(this.#descriptor, bytes);
    this.#waiting = [];
    this.#waitingBytes = 0;
    return bytes.length;
  }

  end(): number {
    try {
      return this.flush();
    } finally {
      if (this.#ownsDescriptor && this.#descriptor !== undefined) this.#fs.closeSync(this.#descriptor);
      this.#descriptor = undefined;
    }
  }

  close(): void {
    this.end();
  }

  /** A file in memory never keeps the process alive. */
  ref(): void {}

  unref(): void {}

  #flushQuietly(): void {
    try {
      this.flush();
    } catch {
      // The bytes go on waiting, so the next `flush` or `end` meets the error.
    }
  }
}

export function bytesOf(chunk: Chunk): Uint8Array {
  if (typeof chunk === 'string') return Buffer.from(chunk);
  return ArrayBuffer.isView(chunk)
    ? new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength)
    : new Uint8Array(chunk);
}
