import { Failure } from '../../engine/errors/failure';
import type {
  AttributeChanges,
  Attributes,
  DirectoryEntry,
  OpenFile,
  OpenOptions,
  Outcome,
  Provider,
} from '../../engine/provider/provider';
import { once } from '../../engine/provider/waiting';
import type { Content } from './content';
import { attributesOf, type StoreEntry } from './store-entry';

/** Where an open file will be saved. The provider keeps it up to date. */
export interface Name {
  path: string;
  /** `pending` until the store has the file, and `gone` once it is deleted or replaced. */
  state: 'pending' | 'stored' | 'gone';
}

/**
 * An open file or directory of a store. Asynchronous calls overlap while they wait, so each takes its place in the
 * file before it waits.
 */
export class StoreFile implements OpenFile {
  position = 0;
  #size: number;
  #modified: number | undefined;
  #hasUnsavedChanges: boolean;
  /** Once a change is lost, nothing more is saved: the file would have a hole in it. */
  #loss: Outcome;
  #isOpen = true;
  readonly #provider: Provider;
  readonly #openFiles: Set<StoreFile>;
  readonly #entry: StoreEntry;
  readonly #options: OpenOptions;
  readonly #content: Content | undefined;

  /** @param content A directory has none. */
  constructor(
    provider: Provider,
    openFiles: Set<StoreFile>,
    readonly name: Name,
    entry: StoreEntry,
    options: OpenOptions,
    content: Content | undefined,
  ) {
    this.#provider = provider;
    this.#openFiles = openFiles;
    this.#entry = entry;
    this.#options = options;
    this.#content = content;
    this.#size = options.truncate ? 0 : (entry.size ?? 0);
    this.#modified = entry.modified;
    this.#hasUnsavedChanges = name.state === 'pending' || options.truncate;
    openFiles.add(this);
  }

  read(target: Uint8Array, position: number | null): number | Failure {
    const span = once('read', () => {
      const refusal = this.#check(this.#options.read);
      if (refusal) return refusal;
      const start = position ?? this.position;
      const count = Math.max(0, Math.min(target.length, this.#size - start));
      if (position === null) this.position += count;
      return { start, count };
    });
    if (span instanceof Failure) return span;
    if (!this.#content) return Failure.isDirectory;
    const failure = span.count > 0 ? this.#content.read(target.subarray(0, span.count), span.start) : undefined;
    if (failure && position === null) this.position = span.start;
    return failure ?? span.count;
  }

  write(source: Uint8Array, position: number | null): number | Failure {
    const start = once('write', () => {
      const refusal = this.#check(this.#options.write) ?? this.#loss;
      if (refusal) return refusal;
      const at = this.#options.append ? this.#size : (position ?? this.position);
      if (source.length === 0) return at;
      if (position === null) this.position = at + source.length;
      return this.#noteSize(Math.max(this.#size, at + source.length)) ?? at;
    });
    if (start instanceof Failure) return start;
    if (source.length === 0) return 0;
    return this.#afterChange(this.#content?.write(source, start)) ?? source.length;
  }

  truncate(size: number): Outcome {
    const refusal = once('truncate', () => this.#check(this.#options.write) ?? this.#loss ?? this.#noteSize(size));
    return refusal ?? this.#afterChange(this.#content?.resize(size));
  }

  stat(): Attributes | Failure {
    const entry = { ...this.#entry, size: this.#size, modified: this.#modified };
    return this.#check(true) ?? attributesOf(this.name.path, entry, this.#provider.user);
  }

  change(changes: AttributeChanges): Outcome {
    return this.#checkOnce() ?? this.#provider.change(this.name.path, changes, true);
  }

  list(): readonly DirectoryEntry[] | Failure {
    return this.#checkOnce() ?? (this.#content ? Failure.notDirectory : this.#provider.list(this.name.path));
  }

  sync(): Outcome {
    return this.#checkOnce() ?? this.save();
  }

  close(): Outcome {
    const refusal = once('close', () => {
      const failure = this.#check(true);
      this.#isOpen = false;
      return failure;
    });
    if (refusal) return refusal === Failure.closed ? undefined : refusal;
    const failure = once('saved', () => this.save());
    this.abandon();
    return failure;
  }

  abandon(): Outcome {
    this.#isOpen = false;
    if (once('abandon', () => this.#openFiles.delete(this))) this.#content?.release?.();
    return undefined;
  }

  /** `sync`, also for a file that is being closed. */
  save(): Outcome {
    const isDue = once('save', () => {
      if (this.#loss) return this.#loss;
      const wasDue = this.#hasUnsavedChanges && this.name.state !== 'gone';
      this.#hasUnsavedChanges = false;
      return wasDue;
    });
    if (isDue !== true) return isDue || undefined;
    const failure = this.#content?.save();
    if (!failure && this.name.state === 'pending') this.name.state = 'stored';
    return (this.#loss ??= failure);
  }

  #check(isAllowed: boolean): Outcome {
    if (!this.#provider.isOpen) return Failure.closed;
    if (!this.#isOpen) return Failure.notOpen;
    return isAllowed ? undefined : Failure.wrongOpenMode;
  }

  #checkOnce(): Outcome {
    return once('check', () => this.#check(true));
  }

  #noteSize(size: number): Outcome {
    if (size > this.#provider.platform.limits.fileSize) return Failure.fileTooLarge;
    this.#size = size;
    this.#modified = this.#provider.configuration.fileTimeSource();
    this.#hasUnsavedChanges = true;
    return undefined;
  }

  #afterChange(failure: Outcome): Outcome {
    if (failure) return (this.#loss ??= failure);
    return this.#options.synchronous ? this.save() : undefined;
  }
}
