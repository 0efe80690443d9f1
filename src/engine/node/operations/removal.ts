import { NODE } from '../../../runtime/node-version';
import { NativePromise, setTimeout } from '../../../runtime/timers';
import { Failure } from '../../errors/failure';
import type { DirectoryEntry, Outcome } from '../../provider/provider';
import type { Context } from '../context';
import { removalError } from '../errors/c-library-error';
import type { Task } from '../tasks';

export interface Retries {
  readonly maxRetries: number;
  readonly retryDelay: number;
}

/** The manual's list of the errors that `maxRetries` is for. */
const PASSING_CODES = ['EBUSY', 'EMFILE', 'ENFILE', 'ENOTEMPTY', 'EPERM'];
/** What one system or another says to the `rmdir` of a directory with entries. */
const FULL_CODES = ['ENOTEMPTY', 'EEXIST', 'EPERM'];

/** Removes whatever is at `top`, and all below it. An entry that has gone by the time of its turn is no error. */
export class Removal {
  readonly #context: Context;
  readonly #top: string;
  readonly #retries: Retries;
  readonly #isNative: boolean;

  constructor(context: Context, top: string, retries: Retries) {
    this.#context = context;
    this.#top = top;
    this.#retries = retries;
    this.#isNative = context.form === 'sync' && NODE.rmSyncIsNative;
  }

  remove(path: string, attempt = 0): ReturnType<Task> {
    const { provider } = this.#context;
    const found = provider.stat(path, false);
    if (found instanceof Failure && this.#gives(found, 'lstat', 'ENOENT')) return undefined;
    if (found instanceof Failure && this.#isNative && this.#gives(found, 'lstat', 'ENOTDIR')) return undefined;

    if (found instanceof Failure || found.kind !== 'directory') {
      const failure = provider.unlink(path);
      // Some systems say EPERM of a directory, so Node treats it as one.
      const mayBeDirectory = failure && !this.#isNative && this.#gives(failure, 'unlink', 'EPERM', 'EISDIR');
      const second = mayBeDirectory ? provider.removeDirectory(path) : undefined;
      if (!mayBeDirectory || (second && this.#gives(second, 'rmdir', 'ENOTDIR'))) {
        return this.#conclude(failure, 'unlink', path, attempt);
      }
      return this.#emptyIfFull(second, path, attempt);
    }
    // The native code reads a directory first, so it fails on an unreadable one even if that is empty.
    return this.#isNative
      ? this.#empty(path, attempt)
      : this.#emptyIfFull(provider.removeDirectory(path), path, attempt);
  }

  #emptyIfFull(failure: Outcome, path: string, attempt: number): ReturnType<Task> {
    if (failure && this.#gives(failure, 'rmdir', ...FULL_CODES)) return this.#empty(path, attempt);
    // As for `link/`, where the asynchronous forms succeed and remove nothing.
    if (failure && this.#context.form !== 'sync' && this.#gives(failure, 'rmdir', 'ENOTDIR')) return undefined;
    return this.#conclude(failure, 'rmdir', path, attempt);
  }

  #empty(path: string, attempt: number): ReturnType<Task> {
    const { provider, platform } = this.#context;
    const entries = provider.list(path);
    if (entries instanceof Failure) return this.#conclude(entries, 'scandir', path, attempt);
    const removeEntry = ({ name, kind }: DirectoryEntry): Task => {
      const child = path + platform.paths.module.sep + name;
      if (!this.#isNative) return () => this.remove(child);
      // The native code believes the listing, and does not look at an entry again.
      if (kind === 'directory') return () => this.#empty(child, 0);
      return () => this.#conclude(provider.unlink(child), 'unlink', child, 0);
    };
    return [...entries.map(removeEntry), () => this.#conclude(provider.removeDirectory(path), 'rmdir', path, attempt)];
  }

  /** After a failure, starts again on that one path or throws. */
  #conclude(failure: Outcome, syscall: string, path: string, attempt: number): ReturnType<Task> {
    if (!failure || this.#gives(failure, syscall, 'ENOENT')) return undefined;
    const context = this.#context;
    if (this.#isNative && syscall === 'rmdir' && path !== this.#top && context.platform.libuv.skipsStuckDirectories)
      return undefined;
    const { maxRetries, retryDelay } = this.#retries;
    if (attempt === maxRetries || !this.#gives(failure, syscall, ...PASSING_CODES)) {
      throw this.#isNative ? removalError(context, failure, syscall, this.#top) : context.error(failure, syscall, path);
    }
    const again = [() => this.remove(path, attempt + 1)];
    // Nothing could change while the sync form slept.
    if (context.form === 'sync') return again;
    return new NativePromise((resolve) => setTimeout(resolve, retryDelay * (attempt + 1), again));
  }

  #gives(failure: Failure, syscall: string, ...codes: string[]): boolean {
    return codes.includes(this.#context.codeOf(failure, syscall));
  }
}
