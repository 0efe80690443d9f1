import { Failure } from '../errors/failure';
import { MemoryFile } from '../memory/memory-file';
import type {
  AttributeChanges,
  Attributes,
  DirectoryEntry,
  OpenFile,
  OpenOptions,
  Outcome,
} from '../provider/provider';
import { abandon } from '../provider/provider';
import { canWait, once } from '../provider/waiting';
import type { Observer } from './observer';
import { nameOfChange, type OperationName } from './operation';
import { absolutePath, realPathOf } from './reported-paths';

/** Shared by the files that were opened in one working directory, so that `open` need not make its path absolute. */
export interface OpeningPlace {
  readonly owner: { readonly observer: Observer | undefined };
  /** The working directory, once it has been left. */
  directory: string | undefined;
}

/** An open file of an `ObservedProvider`. */
export class ObservedFile implements OpenFile {
  #realPath: string | undefined = undefined;
  #isAbsolute = false;
  #isRevoked = false;
  readonly #place: OpeningPlace;
  #path: string;
  readonly #options: OpenOptions;

  constructor(
    readonly inner: OpenFile,
    place: OpeningPlace,
    path: string,
    options: OpenOptions,
  ) {
    this.#place = place;
    this.#path = path;
    this.#options = options;
  }

  get position(): number {
    return this.#place.owner.observer === undefined ? this.inner.position : once('tell', () => this.inner.position);
  }

  set position(position: number) {
    once('seek', () => (this.inner.position = position));
  }

  read(target: Uint8Array, position: number | null): number | Failure {
    return this.#place.owner.observer === undefined
      ? this.inner.read(target, position)
      : this.#readObserved(target, position);
  }

  write(source: Uint8Array, position: number | null): number | Failure {
    return this.#place.owner.observer === undefined
      ? this.inner.write(source, position)
      : this.#writeObserved(source, position);
  }

  stat(): Attributes | Failure {
    return this.#place.owner.observer === undefined ? this.inner.stat() : this.#run('fstat', () => this.inner.stat());
  }

  close(): Outcome {
    return this.#place.owner.observer === undefined ? this.inner.close() : this.#closeObserved();
  }

  abandon(): Outcome {
    return this.#isRevoked ? undefined : this.#run('close', () => abandon(this.inner));
  }

  /** Closes a file that a program left open. If the program closes it later, that succeeds and is not reported. */
  revoke(): void {
    this.#isRevoked ||= this.inner.close() === undefined;
  }

  truncate(size: number): Outcome {
    return this.#run('truncate', () => this.inner.truncate(size), size);
  }

  change(changes: AttributeChanges): Outcome {
    return this.#run(nameOfChange(changes), () => this.inner.change(changes));
  }

  list(): readonly DirectoryEntry[] | Failure {
    return this.#run('readdir', () => this.inner.list());
  }

  sync(): Outcome {
    return this.#run('fsync', () => this.inner.sync());
  }

  /** Works out the paths for its operations' reports. Links are resolved only when there is a rule or a listener. */
  locate({ provider, isIdle }: Observer): void {
    if (this.#realPath !== undefined || (this.#isAbsolute && isIdle)) return;
    const { directory } = this.#place;
    const absolute = absolutePath(provider, this.#path, directory);
    const start = directory === undefined ? this.#path : absolute;
    if (!isIdle) this.#realPath = realPathOf(provider, start, this.#options.link === 'follow');
    this.#path = absolute;
    this.#isAbsolute = true;
  }

  #closeObserved(): Outcome {
    return this.#isRevoked ? undefined : this.#run('close', () => this.inner.close());
  }

  #readObserved(target: Uint8Array, position: number | null): number | Failure {
    const read = (): number | Failure =>
      this.#run('read', (limit) => this.inner.read(target.subarray(0, limit), position), target.length);
    if (!canWait()) return read();
    // A step that runs again brings a new buffer, so the journal keeps the bytes and not only their count.
    const bytes = once('bytes', () => {
      const count = read();
      return count instanceof Failure ? count : new Uint8Array(target.subarray(0, count));
    });
    if (bytes instanceof Failure) return bytes;
    target.set(bytes);
    return bytes.length;
  }

  #writeObserved(source: Uint8Array, position: number | null): number | Failure {
    return this.#run('write', (limit) => this.inner.write(source.subarray(0, limit), position), source.length);
  }

  #run<T>(op: OperationName, action: (limit: number) => T | Failure, size?: number): T | Failure {
    const { observer } = this.#place.owner;
    if (observer === undefined) return action(Infinity);
    this.locate(observer);
    const { inner } = this;
    const path = this.#path;
    const realPath = this.#realPath;
    const options = this.#options;
    const file = { inode: inner instanceof MemoryFile ? inner.number : undefined, isSynchronous: options.synchronous };
    return observer.perform({ op, path, realPath, size, file }, action);
  }
}
