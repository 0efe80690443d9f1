import { Buffer } from 'node:buffer';
import { Failure } from '../../engine/errors/failure';
import type { Outcome } from '../../engine/provider/provider';
import type { Content, ContentRequest, WholeFiles } from './content';

const MAX_SIZE = 2 ** 31 - 1;

/** Content for a store that reads and writes whole files. An open file is held in memory, and may have up to 2 GiB. */
export class BufferedContent implements Content {
  readonly #file: ContentRequest;
  readonly #store: WholeFiles;
  /** Zeros follow the first `#size` bytes. */
  #bytes: Uint8Array;
  #size: number;
  /** Where the bytes start that were only appended, and so belong after whatever the store holds by now. */
  #appendedFrom: number | undefined;

  /** Loads the file, unless it starts empty. */
  static open(file: ContentRequest, store: WholeFiles): BufferedContent | Failure {
    const bytes = file.initialSize === 0 ? new Uint8Array() : store.load(file.path);
    return bytes instanceof Failure ? bytes : new BufferedContent(file, store, bytes);
  }

  private constructor(file: ContentRequest, store: WholeFiles, bytes: Uint8Array) {
    this.#file = file;
    this.#store = store;
    this.#bytes = file.options.write ? new Uint8Array(bytes) : bytes;
    this.#size = bytes.length;
    this.#appendedFrom = file.options.append && !file.options.truncate ? bytes.length : undefined;
  }

  read(target: Uint8Array, position: number): Outcome {
    target.set(this.#bytes.subarray(position, position + target.length));
    return undefined;
  }

  write(source: Uint8Array, position: number): Outcome {
    const failure = this.#growTo(position + source.length);
    if (!failure) this.#bytes.set(source, position);
    return failure;
  }

  resize(size: number): Outcome {
    this.#appendedFrom = undefined;
    if (size >= this.#size) return this.#growTo(size);
    this.#bytes.fill(0, size, this.#size);
    this.#size = size;
    return undefined;
  }

  save(): Outcome {
    const { path, options } = this.#file;
    const stored = this.#appendedFrom === undefined ? Failure.notFound : this.#store.load(path);
    if (stored instanceof Failure && stored.reason !== 'notFound') return stored;
    const own = this.#bytes.subarray(this.#appendedFrom, this.#size);
    const failure = this.#store.save(path, Buffer.concat(stored instanceof Failure ? [own] : [stored, own]));
    if (!failure && options.append) this.#appendedFrom = this.#size;
    return failure;
  }

  #growTo(size: number): Outcome {
    if (size > MAX_SIZE) return Failure.fileTooLarge;
    if (size > this.#bytes.length) {
      const larger = new Uint8Array(Math.min(Math.max(size, 2 * this.#bytes.length), MAX_SIZE));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#size = Math.max(this.#size, size);
    return undefined;
  }
}
