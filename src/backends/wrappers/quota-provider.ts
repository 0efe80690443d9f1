import { Failure } from '../../engine/errors/failure';
import type { OpenFile, OpenOptions, Outcome, Provider, Space } from '../../engine/provider/provider';
import { once } from '../../engine/provider/waiting';
import { ForwardingFile, type FilePrimitive } from '../../engine/provider/forwarding-file';
import { ForwardingProvider } from '../../engine/provider/forwarding-provider';

const EXCEEDED = Failure.noSpace.because('the quota is used up');

interface Allowance {
  /** In bytes. */
  free: number;
}

/** Lets the sizes of files grow by so many bytes in all. What is removed or truncated through it is free again. */
export class QuotaProvider extends ForwardingProvider {
  readonly #allowance: Allowance;
  readonly #quota: number;

  constructor(inner: Provider, quota: number) {
    super(inner);
    this.#quota = quota;
    this.#allowance = { free: quota };
  }

  override open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    const old = options.truncate ? this.inner.stat(path, true) : Failure.notFound;
    const file = super.open(path, options, mode);
    if (file instanceof Failure) return file;
    if (!(old instanceof Failure) && old.kind === 'file') this.#allowance.free += old.size;
    return options.write ? new CountedFile(file, options.append, this.#allowance) : file;
  }

  override unlink(path: string): Outcome {
    return this.#release(this.#sizeFreedWith(path), () => super.unlink(path));
  }

  override rename(from: string, to: string): Outcome {
    const size = this.#sizeFreedWith(to);
    const replaces = size > 0 && this.inner.realPath(from, false) !== this.inner.realPath(to, false);
    return this.#release(replaces ? size : 0, () => super.rename(from, to));
  }

  /** The caller then writes the bytes itself, and so they are counted. */
  override copyFile(): Outcome {
    return Failure.unsupported;
  }

  override space(path: string): Space | Failure {
    const { free } = this.#allowance;
    const total = Math.max(this.#quota, free);
    const space = super.space(path);
    if (!(space instanceof Failure)) return { ...space, total, free: Math.min(free, space.free) };
    return space.reason === 'unsupported' ? { blockSize: 1, total, free, files: 0 } : space;
  }

  #sizeFreedWith(path: string): number {
    const found = this.inner.stat(path, false);
    return found instanceof Failure || found.kind !== 'file' || found.links > 1 ? 0 : found.size;
  }

  #release(size: number, remove: () => Outcome): Outcome {
    const failure = remove();
    if (!failure) this.#allowance.free += size;
    return failure;
  }
}

class CountedFile extends ForwardingFile {
  /** What it has grown by since it lost its last name. The rest was freed then. */
  #grownWithoutName = 0;
  readonly #appends: boolean;
  readonly #allowance: Allowance;

  constructor(inner: OpenFile, appends: boolean, allowance: Allowance) {
    super(inner);
    this.#appends = appends;
    this.#allowance = allowance;
  }

  /** As a full disk does, it writes what fits, and fails only if nothing does. */
  override write(source: Uint8Array, position: number | null): number | Failure {
    const before = this.inner.stat();
    if (before instanceof Failure) return before;
    if (before.kind !== 'file' || source.length === 0) return super.write(source, position);
    const growthTo = (end: number): number => Math.max(0, end - before.size);
    // Charged first, since other calls may run while this one waits.
    const { start, length } = once('quota', () => {
      const start = this.#appends ? before.size : (position ?? this.position);
      const length = Math.min(source.length, before.size + this.#allowance.free - start);
      if (length > 0) this.#charge(growthTo(start + length), before.links);
      return { start, length };
    });
    if (length <= 0) return EXCEEDED;
    const count = super.write(source.subarray(0, length), position);
    const growth = count instanceof Failure ? 0 : growthTo(start + count);
    this.#charge(growth - growthTo(start + length), before.links);
    return count;
  }

  override truncate(size: number): Outcome {
    const before = this.inner.stat();
    if (before instanceof Failure) return before;
    const growth = Math.max(0, size - before.size);
    const refusal = once('quota', () =>
      growth > this.#allowance.free ? EXCEEDED : void this.#charge(growth, before.links),
    );
    if (refusal) return refusal;
    const failure = super.truncate(size);
    this.#charge(failure ? -growth : Math.min(0, size - before.size), before.links);
    return failure;
  }

  protected override around<T>(primitive: FilePrimitive, proceed: () => T | Failure): T | Failure {
    const result = proceed();
    if (primitive === 'close') this.#charge(-this.#grownWithoutName, 0);
    return result;
  }

  #charge(growth: number, links: number): void {
    const bytes = links > 0 ? growth : Math.max(growth, -this.#grownWithoutName);
    if (links === 0) this.#grownWithoutName += bytes;
    this.#allowance.free -= bytes;
  }
}
