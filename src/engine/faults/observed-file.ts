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
import { absolutePath } from './absolute-path';
import type { Observer } from './observer';
import { nameOfChange, type OperationName } from './operation';
import { realPathOf } from './real-path';

/** Where files were opened from. It spares each `open` the cost of making its path absolute. */
export interface Vantage {
  readonly owner: { readonly observer: Observer | undefined };
  /** The working directory, once it has been left. */
  directory: string | undefined;
}

/** An open file of an `ObservedProvider`. */
export class ObservedFile implements OpenFile {
  #realPath: string | undefined = undefined;
  #isAbsolute = false;
  #isRevoked = false;
  readonly #vantage: Vantage;
  #path: string;
  readonly #options: OpenOptions;

  constructor(
    readonly inner: OpenFile,
    vantage: Vantage,
    path: string,
    options: OpenOptions,
  ) {
    this.#vantage = vantage;
    this.#path = path;
    this.#options = options;
  }

  get position(): number {
    return this.#vantage.owner.observer === undefined ? this.inner.position : once('tell', () => this.inner.position);
  }

  set position(position: number) {
    once('seek', () => (this.inner.position = position));
  }

  read(target: Uint8Array, position: number | null): number | Failure {
    return this.#vantage.owner.observer === undefined
      ? this.inner.read(target, position)
      : this.#readObserved(target, position);
  }

  write(source: Uint8Array, position: number | null): number | Failure {
    return this.#vantage.owner.observer === undefined
      ? this.inner.write(source, position)
      : this.#writeObserved(source, position);
  }

  stat(): Attributes | Failure {
    return this.#vantage.owner.observer === undefined ? this.inner.stat() : this.#run('fstat', () => this.inner.stat());
  }

  close(): Outcome {
    return this.#vantage.owner.observer === undefined ? this.inner.close() : this.#closeObserved();
  }

  abandon(): Outcome {
    return this.#isRevoked ? undefined : this.#run('close', () => abandon(this.inner));
  }

  /** Closes it behind its owner's back. The owner's own `close` may still come, and then succeeds unseen. */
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

  /** Fixes the paths that its operations are reported under. Links are followed only once somebody will look. */
  locate({ provider, isIdle }: Observer): void {
    if (this.#realPath !== undefined || (this.#isAbsolute && isIdle)) return;
    const { directory } = this.#vantage;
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
    const { observer } = this.#vantage.owner;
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
