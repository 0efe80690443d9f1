import { UnsupportedOperationException } from '../errors/exceptions';
import { quote } from '../errors/illegal-argument';
import { WRITE } from '../platform/permissions';
import type { Space } from '../provider/provider';
import type { Face } from './face';

/** The disk that holds a file system's files. Sizes are in bytes, and are read anew at each call. */
export class FileStore {
  readonly #face: Face;
  readonly #name: string;

  /** @internal */
  constructor(
    face: Face,
    /** @internal */
    readonly root: string,
    name: string,
  ) {
    this.#face = face;
    this.#name = name;
  }

  /** The name of the file system or, where each root is a store of its own, of that store. */
  name(): string {
    return this.#name;
  }

  /** The scheme of the file system's URIs, such as `heapfs`. */
  type(): string {
    return this.#face.host.address.scheme;
  }

  /** Whether every change is refused. */
  isReadOnly(): boolean {
    return this.#face.provider.access(this.root, WRITE, true)?.reason === 'readOnlyFileSystem';
  }

  /** The capacity. */
  getTotalSpace(): number {
    return this.#space().total;
  }

  /** What no file takes. */
  getUnallocatedSpace(): number {
    return this.#space().free;
  }

  /** What can still be written. Nothing is reserved for root, so that is all that is unallocated. */
  getUsableSpace(): number {
    return this.#space().free;
  }

  /** The unit in which files take space. */
  getBlockSize(): number {
    return this.#space().blockSize;
  }

  /** Whether files here have the attribute view of this name. */
  supportsFileAttributeView(view: string): boolean {
    return this.#face.configuration.attributeViews.includes(view);
  }

  /** One of the three sizes, by name. */
  getAttribute(attribute: 'totalSpace' | 'usableSpace' | 'unallocatedSpace'): number {
    if (attribute === 'totalSpace') return this.getTotalSpace();
    if (attribute === 'usableSpace' || attribute === 'unallocatedSpace') return this.getUsableSpace();
    throw new UnsupportedOperationException(`A file store has no attribute ${quote(attribute)}.`);
  }

  /** The name and the type. */
  toString(): string {
    return `${this.name()} (${this.type()})`;
  }

  #space(): Space {
    return this.#face.check(this.#face.provider.space(this.root), 'statfs', this.root);
  }
}
