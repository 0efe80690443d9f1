import { types } from '../../../runtime/values';
import { nameToText } from '../../path/name-bytes';
import type { Context } from '../context';
import { codedError } from '../errors/coded-errors';
import { io, type Steps } from '../forms';
import { chmod, utimes } from '../operations/attributes';
import { copyOneFile } from '../operations/copy-file';
import { mkdir } from '../operations/mkdir';
import { unlink } from '../operations/names';
import { NODE_MAJOR } from '../../../runtime/node-version';
import { Stats } from '../stats';
import { copyLink } from './copy-link';
import type { CopyOptions } from './copy-options';
import { checkNatively } from './native-checks';
import { NativeCopy } from './native-copy';
import { find, findPair, type FoundPair, type Pair } from './pair';
import { checkPair, prepareParents } from './preconditions';
import { alreadyExists, notRecursive } from './refusals';

const OWNER_WRITE = 0o200;

/** A directory that is being copied. */
interface Frame extends FoundPair {
  /** The entries still to copy, last first. */
  readonly names: string[];
}

/** `cp` as Node's JavaScript does it, with the parts that its later versions leave to C++. */
export class TreeCopy {
  readonly #frames: Frame[] = [];
  readonly #native: NativeCopy;
  /** From Node 22, `cpSync` makes its checks in C++, and only of the top. */
  readonly #isMostlyNative: boolean;
  readonly #context: Context;
  readonly #options: CopyOptions;

  constructor(context: Context, options: CopyOptions) {
    this.#context = context;
    this.#options = options;
    this.#native = new NativeCopy(context, options);
    this.#isMostlyNative = context.form === 'sync' && NODE_MAJOR >= 22;
  }

  /** Whether the filter lets these be copied. */
  *admits(from: string | Buffer, to: string | Buffer): Steps<boolean> {
    if (!this.#options.filter) return true;
    const answer = this.#options.filter(from, to);
    if (this.#context.form !== 'sync' || !types.isPromise(answer)) return Boolean(yield answer);
    const message = 'Expected boolean to be returned from the "filter" function but got an instance of Promise.';
    throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
  }

  *run(top: Pair): Steps<void> {
    const context = this.#context;
    const frames = this.#frames;
    if (this.#isMostlyNative) checkNatively(context, top, this.#options);
    const found = yield* io(context, () => this.#find(top));
    if (!this.#isMostlyNative) yield* io(context, () => prepareParents(context, found));
    try {
      yield* this.#copy(found);
      for (let frame = frames.at(-1); frame; frame = frames.at(-1)) yield* this.#advance(frame);
    } catch (error) {
      throw this.#isMostlyNative ? this.#finishAfter(error) : error;
    }
  }

  /** Finishes the directories that a failure has cut short, and gives the last error. */
  #finishAfter(cause: unknown): unknown {
    let latest = cause;
    for (const frame of this.#frames.reverse()) {
      try {
        this.#finish(frame);
      } catch (error) {
        latest = error;
      }
    }
    return latest;
  }

  *#advance(frame: Frame): Steps<void> {
    const context = this.#context;
    const name = frame.names.pop();
    if (name === undefined) {
      this.#frames.pop();
      return yield* io(context, () => this.#finish(frame));
    }
    const { module } = context.platform.paths;
    const pair = { from: module.join(frame.from, name), to: module.join(frame.to, name) };
    if (yield* this.admits(pair.from, pair.to)) yield* this.#copy(yield* io(context, () => this.#find(pair)));
  }

  #find(pair: Pair): FoundPair {
    const found = findPair(this.#context, pair, this.#options.dereference);
    if (!this.#isMostlyNative) checkPair(this.#context, found);
    return found;
  }

  *#copy(pair: FoundPair): Steps<void> {
    const context = this.#context;
    const options = this.#options;
    if (pair.source.kind === 'directory') yield* this.#enter(pair);
    else if (pair.source.kind === 'link') yield* io(context, () => copyLink(context, pair, options.verbatimSymlinks));
    else yield* io(context, () => this.#copyFile(pair));
  }

  *#enter(pair: FoundPair): Steps<void> {
    const context = this.#context;
    const options = this.#options;
    const isSync = context.form === 'sync';
    if (!options.recursive) throw notRecursive(pair.from, isSync);
    const mindsDirectories = NODE_MAJOR >= (isSync ? 26 : 22);
    if (pair.existing && mindsDirectories && options.errorOnExist && !options.force) throw alreadyExists(pair.to);

    const isNativeJob = NODE_MAJOR >= 26 && !pair.existing && !options.dereference;
    if (!options.filter && (this.#isMostlyNative || isNativeJob)) return yield* this.#native.copyDirectory(pair);
    const entries = yield* io(context, () => {
      if (!pair.existing) mkdir(context, pair.to)();
      const path = context.toSystemPath(pair.from);
      return context.check(context.provider.list(path), 'opendir', isSync ? undefined : path);
    });
    this.#frames.push({ ...pair, names: entries.map(({ name }) => nameToText(name)).reverse() });
  }

  #finish(frame: Frame): void {
    if (NODE_MAJOR >= 26 && this.#options.preserveTimestamps) this.#copyTimes(frame);
    if (!frame.existing) chmod(this.#context, frame.to, frame.source.mode)();
  }

  #copyFile(pair: FoundPair): void {
    const context = this.#context;
    const options = this.#options;
    const { from, to, source, existing } = pair;
    if (existing && !options.force) {
      if (options.errorOnExist) throw alreadyExists(to);
      return;
    }
    if (existing && this.#isMostlyNative) return this.#native.replaceFile(pair);
    if (existing) unlink(context, to)();
    copyOneFile(context, context.toSystemPath(from), context.toSystemPath(to), options.mode);
    if (options.preserveTimestamps) {
      // Windows sets no times on a read-only file.
      if ((source.mode & OWNER_WRITE) === 0) chmod(context, to, source.mode | OWNER_WRITE)();
      this.#copyTimes(pair);
    }
    chmod(context, to, source.mode)();
  }

  /** The source is looked at again, since copying has moved its access time. The dates hold whole milliseconds. */
  #copyTimes({ from, to }: Pair): void {
    const { atime, mtime } = new Stats(find(this.#context, from, true));
    utimes(this.#context, to, atime, mtime)();
  }
}
