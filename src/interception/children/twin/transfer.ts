import { Failure } from '../../../engine/errors/failure';
import type { Attributes, Outcome } from '../../../engine/provider/provider';
import { copyAttributes, createFile, find, remove, updateFile, type Place } from './entries';

/** What `Transfer.copy` needs to know besides the two places. */
export interface CopyOptions {
  /** The copy of another name of the same file. */
  readonly otherName: Place | undefined;
  /** See `updateFile`. */
  readonly shared?: number | undefined;
  /** For the target of a link. */
  readonly translate: (path: string) => string;
}

/** One round of copies in one direction. It must meet each directory before its entries. */
export class Transfer {
  /** What could not be copied, by the path in the source. The round goes on without it. */
  readonly failures = new Map<string, Failure>();
  /** Whether it has copied a file with other names, which may have come or gone anywhere. */
  hasMetHardLink = false;
  readonly #lastSteps: (() => void)[] = [];
  readonly #isOutward: boolean;

  /** @param isOutward Whether it copies from memory to the real disk. */
  constructor(isOutward: boolean) {
    this.#isOutward = isOutward;
  }

  /** Makes `to` like `from`, but for a directory's entries. Returns whether it could. */
  copy(from: Place, found: Attributes, to: Place, options: CopyOptions): boolean {
    const isDirectory = found.kind === 'directory';
    // Windows has no permission to enter a directory.
    const wanted = isDirectory && from.provider.platform.name === 'win32' ? { ...found, mode: 0o755 } : found;
    // A directory may be closed by its mode, and its time moves while it is filled.
    if (isDirectory) this.#lastSteps.push(() => this.#check(from, copyAttributes(wanted, to)));
    if (!this.#isOutward) this.unlock(from, wanted);
    const failure = this.#copyContent(from, wanted, to, options);
    return this.#check(from, failure ?? (isDirectory ? undefined : copyAttributes(wanted, to)));
  }

  remove(from: Place, to: Place): void {
    this.#check(from, remove(to));
  }

  /** Lets the owner use a real entry until the end of the round, whatever mode the test or the child gave it. */
  unlock({ provider, path }: Place, { kind, mode }: Attributes): void {
    const needed = kind === 'link' ? 0 : 0o400 | (kind === 'directory' ? 0o100 : 0) | (this.#isOutward ? 0o200 : 0);
    if ((mode & needed) === needed || provider.change(path, { mode: mode | needed }, false)) return;
    this.#lastSteps.push(() => provider.change(path, { mode }, false));
  }

  /** Sets the modes and times that had to wait. It goes backwards, so entries come before their directories. */
  finish(): void {
    for (let step; (step = this.#lastSteps.pop());) step();
  }

  #copyContent(from: Place, wanted: Attributes, to: Place, { otherName, shared, translate }: CopyOptions): Outcome {
    const { provider, path } = to;
    const present = find(to);
    const other = otherName && find(otherName);
    const target = wanted.kind === 'link' ? from.provider.readSymbolicLink(from.path) : '';
    if (target instanceof Failure) return target;

    if (present?.kind === wanted.kind) {
      if (present.kind === 'directory') return void (this.#isOutward && this.unlock(to, present));
      if (present.kind === 'link' && provider.readSymbolicLink(path) === translate(target)) return undefined;
      // A child may have given it a name outside the twin, where nothing must change.
      const hasStrangeName = this.#isOutward && present.links > wanted.links;
      if (present.kind === 'file' && !hasStrangeName && (other ?? present).inode === present.inode) {
        if (this.#isOutward && (present.mode & 0o600) !== 0o600) provider.change(path, { mode: 0o600 }, false);
        return updateFile(from, to, wanted.size, present.size, shared);
      }
    }
    const failure = present && remove(to);
    if (failure) return failure;
    if (other?.kind === 'file' && !provider.createLink(path, otherName!.path))
      return this.#copyContent(from, wanted, to, { otherName, translate });
    return this.#create(from, wanted, to, translate(target));
  }

  #create(from: Place, wanted: Attributes, to: Place, target: string): Outcome {
    const { provider, path } = to;
    let failure: Outcome;
    if (wanted.kind === 'file') failure = createFile(from, to, wanted);
    else if (wanted.kind === 'directory') failure = provider.createDirectory(path, wanted.mode | 0o700);
    else failure = provider.createSymbolicLink(path, target, linkTypeOf(from));
    // Memory is written as root, but the files are the test's.
    if (!this.#isOutward) provider.change(path, { owner: provider.configuration.user }, false);
    return failure;
  }

  #check(from: Place, failure: Outcome): boolean {
    // A running child may remove an entry at any time, and the next round sees that.
    if (failure && failure.reason !== 'notFound') this.failures.set(from.path, failure);
    return failure === undefined;
  }
}

function linkTypeOf({ provider, path }: Place): 'file' | 'dir' {
  const found = provider.stat(path, true);
  return !(found instanceof Failure) && found.kind === 'directory' ? 'dir' : 'file';
}
