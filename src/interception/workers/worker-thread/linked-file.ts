import { Failure } from '../../../engine/errors/failure';
import { Descriptors } from '../../../engine/node/descriptors';
import type {
  AttributeChanges,
  Attributes,
  DirectoryEntry,
  OpenFile,
  Outcome,
} from '../../../engine/provider/provider';
import { once } from '../../../engine/provider/waiting';
import type { FilePrimitive } from '../protocol';
import type { Link, Place } from './link';

/** A file that is open in the tests' thread, for the length of one call of `node:fs`. */
export class LinkedFile implements OpenFile {
  readonly #link: Link;
  readonly #place: Place;
  /** From `stat`, until something may have moved it. */
  #knownPosition: number | undefined;

  constructor(
    link: Link,
    place: Place,
    readonly descriptor: number,
  ) {
    this.#link = link;
    this.#place = place;
  }

  get position(): number {
    const position = once(
      'tell',
      () => this.#knownPosition ?? this.#link.perform(this.#place, 'seek', this.descriptor),
    );
    // If the file is not open, the next primitive says so.
    return typeof position === 'number' ? position : 0;
  }

  set position(position: number) {
    this.#knownPosition = undefined;
    this.#link.perform(this.#place, 'seek', this.descriptor, position);
  }

  read(target: Uint8Array, position: number | null): number | Failure {
    this.#knownPosition = undefined;
    const bytes = this.#link.perform<Uint8Array, 'read'>(this.#place, 'read', this.descriptor, target.length, position);
    if (bytes instanceof Failure) return bytes;
    target.set(bytes);
    return bytes.length;
  }

  write(source: Uint8Array, position: number | null): number | Failure {
    this.#knownPosition = undefined;
    // A copy, since the bridge hands the bytes over.
    return this.#link.perform(this.#place, 'write', this.descriptor, new Uint8Array(source), position);
  }

  stat(): Attributes | Failure {
    const status = this.#link.perform<[Attributes, number], 'status'>(this.#place, 'status', this.descriptor);
    if (status instanceof Failure) return status;
    this.#knownPosition = status[1];
    return status[0];
  }

  truncate(size: number): Outcome {
    return this.#call('truncate', size);
  }

  change(changes: AttributeChanges): Outcome {
    return this.#call('change', changes);
  }

  list(): readonly DirectoryEntry[] | Failure {
    return this.#call('list');
  }

  sync(): Outcome {
    return this.#call('sync');
  }

  close(): Outcome {
    return this.#link.perform(this.#place, 'close', this.descriptor);
  }

  #call<T>(primitive: FilePrimitive, ...args: unknown[]): T | Failure {
    return this.#link.perform(this.#place, 'onFile', this.descriptor, primitive, args);
  }
}

/** The tests' thread keeps the numbers, so a descriptor can go from one thread to another. */
export class LinkedDescriptors extends Descriptors {
  readonly #link: Link;
  readonly #place: Place;

  constructor(link: Link, place: Place) {
    super();
    this.#link = link;
    this.#place = place;
  }

  override get(descriptor: number): OpenFile {
    return new LinkedFile(this.#link, this.#place, descriptor);
  }

  override add({ descriptor }: LinkedFile): number {
    return descriptor;
  }

  override remove(): void {}
}
