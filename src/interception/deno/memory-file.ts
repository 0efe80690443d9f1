import type { FsModule } from '../../engine/node/fs-module';
import { defineMember } from '../mirror';
import { nextTurn } from '../runtime-calls';
import { denoError, inDenoTerms, invalidInput } from './deno-errors';
import { fileInfoOf } from './file-info';

export type Time = number | Date;

const CHUNK_SIZE = 64 * 1024;
const WITH_ASYNC_FORM = 'read write seek stat truncate utime sync syncData lock tryLock unlock'.split(' ');

/** A `Deno.FsFile` in memory. `inheritFrom` adds the asynchronous form of each method. */
export class MemoryFile {
  readonly #fs: FsModule;
  readonly #appends: boolean;
  #descriptor: number | undefined;
  #position = 0;
  #readable: ReadableStream<Uint8Array> | undefined;
  #writable: WritableStream<Uint8Array> | undefined;

  constructor(fs: FsModule, descriptor: number, appends: boolean) {
    this.#fs = fs;
    this.#descriptor = descriptor;
    this.#appends = appends;
  }

  /** Makes each instance one of Deno's class too. */
  static inheritFrom(FsFile: { readonly prototype: object }): void {
    const { prototype } = MemoryFile;
    Object.setPrototypeOf(prototype, FsFile.prototype);
    for (const name of WITH_ASYNC_FORM) {
      const call = Reflect.get(prototype, `${name}Sync`) as (...args: unknown[]) => unknown;
      defineMember(prototype, name, async function (this: MemoryFile, ...args: unknown[]): Promise<unknown> {
        // Deno finishes a call that is under way when the file is closed.
        try {
          return call.apply(this, args);
        } finally {
          await nextTurn();
        }
      });
    }
  }

  /** Reading it to its end, or cancelling it, closes the file. */
  get readable(): ReadableStream<Uint8Array> {
    return (this.#readable ??= new ReadableStream({
      type: 'bytes',
      autoAllocateChunkSize: CHUNK_SIZE,
      pull: async (controller) => {
        await nextTurn();
        const request = controller.byobRequest;
        if (!request?.view) return;
        const { buffer, byteOffset, byteLength } = request.view;
        const count = this.#closingOnError(() => this.readSync(new Uint8Array(buffer, byteOffset, byteLength)));
        if (count === null) {
          this[Symbol.dispose]();
          controller.close();
        }
        request.respond(count ?? 0);
      },
      cancel: () => this[Symbol.dispose](),
    }));
  }

  /** Closing or aborting it closes the file. */
  get writable(): WritableStream<Uint8Array> {
    return (this.#writable ??= new WritableStream<Uint8Array>({
      write: async (chunk) => {
        await nextTurn();
        for (let done = 0; done < chunk.length;)
          done += this.#closingOnError(() => this.writeSync(chunk.subarray(done)));
      },
      close: () => this[Symbol.dispose](),
      abort: () => this[Symbol.dispose](),
    }));
  }

  /** @returns `null` at the end of the file. */
  readSync(buffer: Uint8Array): number | null {
    if (buffer.length === 0) return 0;
    const count = this.#use((descriptor) => this.#fs.readSync(descriptor, buffer, 0, buffer.length, this.#position));
    this.#position += count;
    return count === 0 ? null : count;
  }

  writeSync(bytes: Uint8Array): number {
    return this.#use((descriptor) => {
      const count = this.#fs.writeSync(descriptor, bytes, 0, bytes.length, this.#appends ? null : this.#position);
      this.#position = this.#appends ? this.#fs.fstatSync(descriptor).size : this.#position + count;
      return count;
    });
  }

  /** @param whence A `Deno.SeekMode`. */
  seekSync(offset: number | bigint, whence: number): number {
    return this.#use((descriptor) => {
      const base = whence === 2 ? this.#fs.fstatSync(descriptor).size : [0, this.#position][whence];
      if (base === undefined) throw new TypeError(`Invalid seek mode: ${whence}`);
      if (base + Number(offset) < 0) throw invalidInput();
      return (this.#position = base + Number(offset));
    });
  }

  statSync(): object {
    return this.#use((descriptor) => fileInfoOf(this.#fs.fstatSync(descriptor)));
  }

  truncateSync(length = 0): void {
    this.#use((descriptor) => this.#fs.ftruncateSync(descriptor, Math.max(length, 0)));
  }

  utimeSync(atime: Time, mtime: Time): void {
    this.#use((descriptor) => this.#fs.futimesSync(descriptor, atime, mtime));
  }

  syncSync(): void {
    this.#use((descriptor) => this.#fs.fsyncSync(descriptor));
  }

  syncDataSync(): void {
    this.#use((descriptor) => this.#fs.fdatasyncSync(descriptor));
  }

  lockSync(): never {
    throw denoError('NotSupported', 'heapfs cannot lock a file in memory. List its path in passThrough.');
  }

  tryLockSync(): never {
    return this.lockSync();
  }

  unlockSync(): never {
    return this.lockSync();
  }

  isTerminal(): boolean {
    return false;
  }

  setRaw(): never {
    throw denoError('BadResource', 'A file in memory is not a terminal.');
  }

  close(): void {
    this.#use((descriptor) => {
      this.#descriptor = undefined;
      this.#fs.closeSync(descriptor);
    });
  }

  [Symbol.dispose](): void {
    if (this.#descriptor !== undefined) this.close();
  }

  #use<T>(action: (descriptor: number) => T): T {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) throw denoError('BadResource', 'Bad resource ID');
    return inDenoTerms(undefined, () => action(descriptor));
  }

  #closingOnError<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }
}
