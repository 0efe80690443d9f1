import { Failure } from '../errors/failure';
import type { LentBytes } from '../memory/disk/block';
import { MemoryFile } from '../memory/memory-file';
import { ForwardingFile, type FilePrimitive } from '../provider/forwarding-file';
import type { AttributeChanges, Attributes, OpenFile, OpenOptions, Outcome } from '../provider/provider';
import { canWait, once } from '../provider/waiting';
import type { Observer } from './observer';
import { nameOfChange, type OperationName } from './operation';
import { absolutePath, realPathOf } from './reported-paths';

/** Shared by the files that were opened in one working directory, so that `open` need not make its path absolute. */
export interface OpeningPlace {
  readonly owner: { readonly observer: Observer | undefined; readonly wrapsMemory: boolean };
  /** The working directory, once it has been left. */
  directory: string | undefined;
}

// prettier-ignore
const OPERATIONS: Readonly<Record<FilePrimitive, OperationName>> = {
  read: 'read', write: 'write', truncate: 'truncate', stat: 'fstat', change: 'setattr', list: 'readdir', sync: 'fsync',
  close: 'close',
};

/** An open file of an `ObservedProvider`. */
export class ObservedFile extends ForwardingFile {
  #realPath: string | undefined = undefined;
  #isAbsolute = false;
  #isRevoked = false;
  readonly #place: OpeningPlace;
  #path: string;
  readonly #options: OpenOptions;

  constructor(inner: OpenFile, place: OpeningPlace, path: string, options: OpenOptions) {
    super(inner);
    this.#place = place;
    this.#path = path;
    this.#options = options;
  }

  /** How both APIs read a small text: see `MemoryFile.lend`. Only where nobody could notice that there was no `read`. */
  static borrow(file: OpenFile): LentBytes | undefined {
    if (!(#place in file)) return undefined;
    const { observer, wrapsMemory } = file.#place.owner;
    return wrapsMemory && !observer && file.inner instanceof MemoryFile ? file.inner.lend() : undefined;
  }

  protected override around<T>(primitive: FilePrimitive, proceed: () => T | Failure): T | Failure {
    return this.#run(OPERATIONS[primitive], proceed);
  }

  override get position(): number {
    return this.#place.owner.observer ? once('tell', () => this.inner.position) : this.inner.position;
  }

  override set position(position: number) {
    once('seek', () => (this.inner.position = position));
  }

  override read(target: Uint8Array, position: number | null): number | Failure {
    return this.#place.owner.observer ? this.#readObserved(target, position) : this.inner.read(target, position);
  }

  override write(source: Uint8Array, position: number | null): number | Failure {
    return this.#place.owner.observer ? this.#writeObserved(source, position) : this.inner.write(source, position);
  }

  override stat(): Attributes | Failure {
    return this.#place.owner.observer ? super.stat() : this.inner.stat();
  }

  override close(): Outcome {
    if (!this.#place.owner.observer) return this.inner.close();
    return this.#isRevoked ? undefined : super.close();
  }

  override abandon(): Outcome {
    return this.#isRevoked ? undefined : super.abandon();
  }

  /** Closes a file that a program left open. If the program closes it later, that succeeds and is not reported. */
  revoke(): void {
    this.#isRevoked ||= this.inner.close() === undefined;
  }

  override truncate(size: number): Outcome {
    return this.#run('truncate', () => this.inner.truncate(size), size);
  }

  override change(changes: AttributeChanges): Outcome {
    return this.#run(nameOfChange(changes), () => this.inner.change(changes));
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
    const inode = this.inner instanceof MemoryFile ? this.inner.number : undefined;
    const file = { inode, isSynchronous: this.#options.synchronous };
    return observer.perform({ op, path: this.#path, realPath: this.#realPath, size, file }, action);
  }
}
