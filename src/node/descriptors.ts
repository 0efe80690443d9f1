import type { OpenFile } from '../provider/provider';

/** Far above any real descriptor, so that one of ours that strays to the real `fs` meets EBADF and not a file. */
export const FIRST_DESCRIPTOR = 1_000_000_000;

/** Numbers for open files. As in a kernel, the lowest free one is given out next. */
export class Descriptors {
  private readonly files: (OpenFile | undefined)[] = [];
  private lowestFree = 0;

  get(descriptor: number): OpenFile | undefined {
    return descriptor < FIRST_DESCRIPTOR ? undefined : this.files[descriptor - FIRST_DESCRIPTOR];
  }

  /** The descriptors that are in use. */
  inUse(): number[] {
    return this.files.flatMap((file, index) => (file ? FIRST_DESCRIPTOR + index : []));
  }

  add(file: OpenFile): number {
    while (this.files[this.lowestFree] !== undefined) this.lowestFree++;
    this.files[this.lowestFree] = file;
    return FIRST_DESCRIPTOR + this.lowestFree;
  }

  /** The descriptor must be in use. */
  remove(descriptor: number): void {
    const index = descriptor - FIRST_DESCRIPTOR;
    this.files[index] = undefined;
    if (index < this.lowestFree) this.lowestFree = index;
  }
}
