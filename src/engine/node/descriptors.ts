import type { OpenFile } from '../provider/provider';

/** Far above any real descriptor, so that one of ours that strays to the real `fs` meets EBADF and not a file. */
export const FIRST_DESCRIPTOR = 1_000_000_000;

/** Numbers for open files. As in a kernel, the lowest free one is given out next. */
export class Descriptors {
  readonly #files: (OpenFile | undefined)[] = [];
  #lowestFree = 0;
  #interrupted: WeakSet<OpenFile> | undefined = undefined;

  get(descriptor: number): OpenFile | undefined {
    return descriptor < FIRST_DESCRIPTOR ? undefined : this.#files[descriptor - FIRST_DESCRIPTOR];
  }

  /** The descriptors that are in use. */
  inUse(): number[] {
    return this.#files.flatMap((file, index) => (file ? FIRST_DESCRIPTOR + index : []));
  }

  add(file: OpenFile): number {
    while (this.#files[this.#lowestFree] !== undefined) this.#lowestFree++;
    this.#files[this.#lowestFree] = file;
    return FIRST_DESCRIPTOR + this.#lowestFree;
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
    const index = descriptor - FIRST_DESCRIPTOR;
    this.#files[index] = undefined;
    if (index < this.#lowestFree) this.#lowestFree = index;
  }
}
