import { Failure } from '../../engine/errors/failure';
import { WRITE } from '../../engine/platform/permissions';
import type { AttributeChanges, OpenFile, OpenOptions, Outcome, Provider } from '../../engine/provider/provider';
import { ForwardingFile } from '../../engine/provider/forwarding-file';
import { ForwardingProvider } from '../../engine/provider/forwarding-provider';

/** Refuses every change as a read-only mount does on Linux: after the checks of the path, and before all others. */
export class ReadOnlyProvider extends ForwardingProvider {
  readonly #refusal: Failure;

  /** @param refusal To say why, give `Failure.readOnlyFileSystem.because(…)`. */
  constructor(inner: Provider, refusal = Failure.readOnlyFileSystem) {
    super(inner);
    this.#refusal = refusal;
  }

  override access(path: string, wanted: number, follow: boolean): Outcome {
    return wanted & WRITE ? this.#refuseExisting(path, follow) : super.access(path, wanted, follow);
  }

  override change(path: string, _changes: AttributeChanges, follow: boolean): Outcome {
    return this.#refuseExisting(path, follow);
  }

  override open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    const changesContent = options.write || options.truncate;
    if (changesContent || options.create) {
      const found = this.inner.stat(path, options.link === 'follow');
      if (found instanceof Failure) return options.create && isMiss(found) ? this.#refuseEntry(path) : found;
      if (options.create && options.exclusive) return Failure.exists;
      if (found.kind === 'directory') return Failure.isDirectory;
      if (changesContent && found.kind !== 'device') return this.#refusal;
    }
    const file = super.open(path, { ...options, create: false }, mode);
    return file instanceof Failure ? file : new ReadOnlyFile(file, this.#refusal);
  }

  override createDirectory(path: string): Outcome {
    return this.#refuseNew(path);
  }

  override createSymbolicLink(path: string): Outcome {
    return this.#refuseNew(path);
  }

  override createLink(path: string, existing: string): Outcome {
    return this.inner.access(existing, 0, false) ?? this.#refuseNew(path);
  }

  override unlink(path: string): Outcome {
    return this.#refuseEntry(path);
  }

  override removeDirectory(path: string): Outcome {
    return this.#refuseEntry(path);
  }

  override rename(from: string, to: string): Outcome {
    return this.#checkParent(from) ?? this.#refuseEntry(to);
  }

  /** The caller then opens the target for writing, and gets the right error from that. */
  override copyFile(): Outcome {
    return Failure.unsupported;
  }

  #refuseExisting(path: string, follow: boolean): Failure {
    return this.inner.access(path, 0, follow) ?? this.#refusal;
  }

  #refuseNew(path: string): Failure {
    const failure = this.inner.access(path, 0, false) ?? Failure.exists;
    return isMiss(failure) ? this.#refuseEntry(path) : failure;
  }

  #refuseEntry(path: string): Failure {
    return this.#checkParent(path) ?? this.#refusal;
  }

  #checkParent(path: string): Outcome {
    const { pathType } = this.configuration;
    const { root, names } = pathType.split(path);
    const parent = this.inner.stat(pathType.format(root, names.slice(0, -1)) || '.', true);
    if (parent instanceof Failure) return parent;
    return parent.kind === 'directory' ? undefined : Failure.parentNotDirectory;
  }
}

function isMiss({ reason }: Failure): boolean {
  return reason === 'notFound';
}

class ReadOnlyFile extends ForwardingFile {
  readonly #refusal: Failure;

  constructor(inner: OpenFile, refusal: Failure) {
    super(inner);
    this.#refusal = refusal;
  }

  override change(): Outcome {
    const attributes = this.inner.stat();
    return attributes instanceof Failure ? attributes : this.#refusal;
  }
}
