import { randomUUID } from 'node:crypto';
import { open, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const CHUNK_SIZE = 1024 * 1024;

/** Bytes that wait to be sent: in memory while they are few, and then in a temporary file that has no name. */
export class Spool {
  size = 0;
  /** Zeros follow the first `size` bytes. */
  #bytes = new Uint8Array();
  #file: FileHandle | undefined;
  readonly #memoryLimit: number;

  constructor(memoryLimit: number) {
    this.#memoryLimit = memoryLimit;
  }

  async read(target: Uint8Array, position: number): Promise<void> {
    if (!this.#file) return target.set(this.#bytes.subarray(position, position + target.length));
    for (let done = 0; done < target.length;) {
      const { bytesRead } = await this.#file.read(target, done, target.length - done, position + done);
      if (bytesRead === 0) return void target.fill(0, done);
      done += bytesRead;
    }
  }

  async write(source: Uint8Array, position: number): Promise<void> {
    await this.#growTo(position + source.length);
    if (!this.#file) return this.#bytes.set(source, position);
    for (let done = 0; done < source.length;) {
      done += (await this.#file.write(source, done, source.length - done, position + done)).bytesWritten;
    }
  }

  async resize(size: number): Promise<void> {
    await this.#growTo(size);
    if (this.#file) await this.#file.truncate(size);
    else this.#bytes.fill(0, size);
    this.size = size;
  }

  /** Hands over all the bytes in order. Each chunk is overwritten by the next. */
  async pour(sink: (chunk: Uint8Array) => Promise<void>): Promise<void> {
    if (this.#file) await copyChunks(this.size, (target, position) => this.read(target, position), sink);
    else if (this.size > 0) await sink(this.#bytes.subarray(0, this.size));
  }

  async clear(): Promise<void> {
    const file = this.#file;
    this.#file = undefined;
    this.#bytes = new Uint8Array();
    this.size = 0;
    await file?.close();
  }

  async #growTo(size: number): Promise<void> {
    if (size <= this.size) return;
    if (!this.#file && size > this.#memoryLimit) {
      await this.#moveToFile();
    } else if (!this.#file && size > this.#bytes.length) {
      const larger = new Uint8Array(Math.min(Math.max(size, 2 * this.#bytes.length), this.#memoryLimit));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.size = size;
  }

  async #moveToFile(): Promise<void> {
    const path = join(tmpdir(), `heapfs-${randomUUID()}`);
    this.#file = await open(path, 'wx+', 0o600);
    await unlink(path);
    await this.write(this.#bytes.subarray(0, this.size), 0);
    this.#bytes = new Uint8Array();
  }
}

/** Copies `size` bytes through one buffer. */
export async function copyChunks(
  size: number,
  read: (target: Uint8Array, position: number) => Promise<void>,
  write: (chunk: Uint8Array) => Promise<void>,
): Promise<void> {
  const buffer = new Uint8Array(Math.min(size, CHUNK_SIZE));
  for (let position = 0; position < size; position += CHUNK_SIZE) {
    const chunk = buffer.subarray(0, size - position);
    await read(chunk, position);
    await write(chunk);
  }
}
