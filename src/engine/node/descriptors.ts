import type { OpenFile } from '../provider/provider';

/** Far above any real descriptor, so that one of ours that strays to the real `fs` meets EBADF and not a file. */
export const FIRST_DESCRIPTOR = 1_000_000_000;

/** Numbers for open files. As in a kernel, the lowest free one is given out next. */
export class Descriptors {
  readonly #files: (OpenFile | undefined)[] = [];
  #first = FIRST_DESCRIPTOR;
  #lowestFree = 0;
  #count = 0;
  #interrupted: WeakSet<OpenFile> | undefined = undefined;

  /** The highest descriptor given out so far. Before the first, it is one less than that will be. */
  get highest(): number {
    return this.#first + this.#files.length - 1;
  }

  /** Sets the lowest descriptor, so that those of another file system meet EBADF here. Call it before any is given out. */
  startAt(first: number): void {
    this.#first = first;
  }

  get(descriptor: number): OpenFile | undefined {
    return descriptor < this.#first ? undefined : this.#files[descriptor - this.#first];
  }

  /** The descriptors that are in use. */
  inUse(): number[] {
    return this.#files.flatMap((file, index) => (file ? this.#first + index : []));
  }

  add(file: OpenFile): number {
    if (this.#count++ === this.#files.length) this.#lowestFree = this.#files.length;
    while (this.#files[this.#lowestFree] !== undefined) this.#lowestFree++;
    this.#files[this.#lowestFree] = file;
    return this.#first + this.#lowestFree;
  }

  /** Notes that what was being written is incomplete, so that closing must not commit it. */
  interrupt(descriptor: number): void {
    const file = this.get(descriptor);
    if (file) (this.#interrupted ??= new WeakSet()).add(file);
  }

  isInterrupted(file: OpenFile): boolean {
    return this.#interrupted?.has(file) === true;
  }

  /** The descriptor must be in use. */
  remove(descriptor: number): void {
    const index = descriptor - this.#first;
    this.#files[index] = undefined;
    this.#count--;
    if (index < this.#lowestFree) this.#lowestFree = index;
  }
}
