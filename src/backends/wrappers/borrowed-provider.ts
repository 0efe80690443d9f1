import { Failure } from '../../engine/errors/failure';
import { IOException } from '../../engine/errors/io-exceptions';
import type { OpenFile, OpenOptions } from '../../engine/provider/provider';
import { ForwardingFile, type FilePrimitive } from '../../engine/provider/forwarding-file';
import { ForwardingProvider, type PathCall } from '../../engine/provider/forwarding-provider';

/** A provider that belongs to another file system. Closing this closes the files opened through it, and no more. */
export class BorrowedProvider extends ForwardingProvider {
  /** It must have URIs of its own, since those of the inner provider would bypass the wrappers. */
  override readonly address = undefined;
  override readonly sharesWorkingDirectory = true;
  readonly #files = new Set<OpenFile>();
  #isReturned = false;

  override get isOpen(): boolean {
    return !this.#isReturned && this.inner.isOpen;
  }

  protected override around<T>(_call: PathCall, proceed: () => T | Failure): T | Failure {
    return this.#isReturned ? Failure.closed : proceed();
  }

  override open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    const file = super.open(path, options, mode);
    if (file instanceof Failure) return file;
    this.#files.add(file);
    return new BorrowedFile(file, this, this.#files);
  }

  override close(): void {
    this.#isReturned = true;
    const failure = [...this.#files].map((file) => file.close()).find(Boolean);
    this.#files.clear();
    if (!failure || failure === Failure.closed) return;
    const code = this.platform.errors.codeOf('close', failure);
    throw new IOException(`A file was still open, and could not be saved: ${failure.detail ?? code}`, code);
  }
}

class BorrowedFile extends ForwardingFile {
  readonly #provider: BorrowedProvider;
  readonly #openFiles: Set<OpenFile>;

  constructor(inner: OpenFile, provider: BorrowedProvider, openFiles: Set<OpenFile>) {
    super(inner);
    this.#provider = provider;
    this.#openFiles = openFiles;
  }

  protected override around<T>(primitive: FilePrimitive, proceed: () => T | Failure): T | Failure {
    if (!this.#provider.isOpen) return Failure.closed;
    const result = proceed();
    if (primitive === 'close') this.#openFiles.delete(this.inner);
    return result;
  }
}
