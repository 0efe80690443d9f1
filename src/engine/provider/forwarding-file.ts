import type { Failure } from '../errors/failure';
import type { AttributeChanges, Attributes, DirectoryEntry, OpenFile, Outcome } from './provider';
import { abandon } from './provider';

/** The name of a method of an open file. `abandon` counts as `close`. */
export type FilePrimitive = Exclude<keyof OpenFile, 'position' | 'abandon'>;

/** The base of a wrapper's open files: it passes every call on. */
export class ForwardingFile implements OpenFile {
  constructor(
    /** The file that it wraps. */
    protected readonly inner: OpenFile,
  ) {}

  /** Surrounds every method. `proceed` passes the call on. */
  protected around<T>(_primitive: FilePrimitive, proceed: () => T | Failure): T | Failure {
    return proceed();
  }

  get position(): number {
    return this.inner.position;
  }

  set position(position: number) {
    this.inner.position = position;
  }

  read(target: Uint8Array, position: number | null): number | Failure {
    return this.around('read', () => this.inner.read(target, position));
  }

  write(source: Uint8Array, position: number | null): number | Failure {
    return this.around('write', () => this.inner.write(source, position));
  }

  truncate(size: number): Outcome {
    return this.around('truncate', () => this.inner.truncate(size));
  }

  stat(): Attributes | Failure {
    return this.around('stat', () => this.inner.stat());
  }

  change(changes: AttributeChanges): Outcome {
    return this.around('change', () => this.inner.change(changes));
  }

  list(): readonly DirectoryEntry[] | Failure {
    return this.around('list', () => this.inner.list());
  }

  sync(): Outcome {
    return this.around('sync', () => this.inner.sync());
  }

  close(): Outcome {
    return this.around('close', () => this.inner.close());
  }

  abandon(): Outcome {
    return this.around('close', () => abandon(this.inner));
  }
}
