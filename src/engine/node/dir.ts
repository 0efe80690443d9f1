import type { Buffer } from 'node:buffer';
import { openOptions, type DirectoryEntry, type OpenFile } from '../provider/provider';
import { once } from '../provider/waiting';
import { checkFunction, checkInteger, MAX_UINT32, type Callback } from './arguments/checks';
import { checkOptions, type EncodingOptions } from './arguments/encoding';
import { checkPath, givenPath } from './arguments/path-argument';
import type { Context } from './context';
import { toDirent, type Dirent } from './dirent';
import { codedError } from './errors/coded-errors';
import { startStackAt } from './errors/stack';
import { nextTick } from '../../runtime/timers';
import { promiseOf, type CallBody } from './forms';
import { pathBelow } from './operations/list-recursively';
import { NODE } from '../../runtime/node-version';

const DIRECTORY = openOptions({ read: true, directory: true });

interface Listing {
  readonly parentPath: string | Buffer;
  readonly entries: readonly DirectoryEntry[];
  next: number;
}

export const opendir: CallBody<Dir> = (context, pathArgument, optionsArgument) => {
  const path = checkPath(pathArgument, context.platform);
  const options = checkOptions(optionsArgument);
  return () => {
    const systemPath = context.toSystemPath(path);
    const showsPath = context.form !== 'sync';
    const file = context.check(
      context.provider.open(systemPath, DIRECTORY, 0),
      'opendir',
      showsPath ? systemPath : undefined,
    );
    try {
      checkInteger('bufferSize' in options ? options.bufferSize : 1, 'options.bufferSize', 1, MAX_UINT32);
    } catch (error) {
      file.close();
      throw error;
    }
    return new Dir(context, file, givenPath(pathArgument, context.platform), options);
  };
};

/** `fs.Dir`. It lists the directory as it is at the first read, as the C library's buffer does for all but huge ones. */
export class Dir {
  readonly #context: Context;
  readonly #file: OpenFile;
  readonly #given: string | Buffer;
  readonly #options: EncodingOptions;
  /** The directory itself, then those below it that a recursive listing has come to. */
  #listings: Listing[] = [];
  #hasListed = false;
  #isClosed = false;
  #pendingCount = 0;
  #latest!: Promise<unknown>;

  constructor(context: Context, file: OpenFile, given: string | Buffer, options: EncodingOptions) {
    this.#context = context;
    this.#file = file;
    this.#given = given;
    this.#options = options;
  }

  get path(): string | Buffer | undefined {
    if (#given in this) return this.#given;
    if (NODE.dirChecksThis) throw codedError(TypeError, 'ERR_INVALID_THIS', 'Value of "this" must be of type Dir');
    return undefined;
  }

  read(callback?: unknown): Promise<Dirent | null> | undefined {
    if (this.#isClosed && (callback !== undefined || NODE.closedDirThrowsFromRead)) throw dirClosed();
    if (callback === undefined) return this.#later(() => this.#next());
    const checked = checkFunction(callback, 'callback');
    return deliver(
      this.#later(() => this.#next()),
      checked,
    );
  }

  readSync(): Dirent | null {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- It only marks where the stack starts.
    return this.#now(this.readSync, () => this.#next());
  }

  close(callback?: unknown): Promise<void> | undefined {
    const checked = callback === undefined ? undefined : checkFunction(callback, 'callback');
    const closing = this.#later(() => this.#close());
    if (this.#pendingCount === 1) this.#isClosed = true;
    return checked ? deliver(closing, checked) : closing;
  }

  closeSync(): void {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- It only marks where the stack starts.
    this.#now(this.closeSync, () => this.#close());
  }

  async *entries(): AsyncGenerator<Dirent, void> {
    try {
      for (let entry = await this.read(); entry; entry = await this.read()) yield entry;
    } finally {
      await this.close();
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Dirent, void> {
    return this.entries();
  }

  [Symbol.dispose](): void {
    if (!this.#isClosed) this.closeSync();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (!this.#isClosed) await this.close();
  }

  #now<T>(entry: () => unknown, step: () => T): T {
    try {
      if (this.#isClosed) throw dirClosed();
      if (this.#pendingCount === 0) return step();
      const message = 'Cannot do synchronous work on directory handle with concurrent asynchronous operations';
      throw codedError(Error, 'ERR_DIR_CONCURRENT_OPERATION', message);
    } catch (error) {
      throw startStackAt(error, entry);
    }
  }

  #later<T>(step: () => T): Promise<T> {
    if (this.#isClosed) return Promise.reject(dirClosed());
    this.#pendingCount++;
    const run = (): Promise<T> =>
      promiseOf(() => {
        if (this.#listings === CLOSED) throw dirClosed();
        return step();
      });
    // One call at a time, and in order, even if each has to wait.
    const result = (this.#pendingCount === 1 ? run() : this.#latest.then(run, run)).finally(() => this.#pendingCount--);
    this.#latest = result;
    return result;
  }

  #close(): void {
    this.#isClosed = true;
    const outcome = this.#file.close();
    this.#listings = CLOSED;
    this.#context.check(outcome, 'closedir');
  }

  #next(): Dirent | null {
    const context = this.#context;
    const listings = this.#listings;
    once('first listing', () => {
      if (this.#hasListed) return;
      const entries = context.check(this.#file.list(), 'readdir');
      listings.push({ parentPath: this.#given, entries, next: 0 });
      this.#hasListed = true;
    });
    while (listings[0] && listings[0].next === listings[0].entries.length) listings.shift();
    const listing = listings[0];
    const entry = listing?.entries[listing.next];
    if (!listing || !entry) return null;

    if (this.#options.recursive && entry.kind === 'directory') {
      const path = pathBelow(context, listing.parentPath, entry.name, this.#options.encoding);
      const systemPath = context.toSystemPath(path);
      listings.push({
        parentPath: path,
        entries: context.check(context.provider.list(systemPath), 'opendir', systemPath),
        next: 0,
      });
    }
    listing.next++;
    return toDirent(entry, listing.parentPath, this.#options.encoding);
  }
}

const CLOSED: Listing[] = [];

function dirClosed(): Error {
  return codedError(Error, 'ERR_DIR_CLOSED', 'Directory handle was closed');
}

function deliver(result: Promise<unknown>, callback: Callback): undefined {
  result.then(
    (value) => (value === undefined ? nextTick(callback, null) : nextTick(callback, null, value)),
    (error) => nextTick(callback, error),
  );
  return undefined;
}
