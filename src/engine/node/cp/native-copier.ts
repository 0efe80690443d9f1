import { NODE } from '../../../runtime/node-version';
import { Failure } from '../../errors/failure';
import { openOptions, type Outcome } from '../../provider/provider';
import type { FileKind } from '../../platform/permissions';
import { READ_ONLY } from '../arguments/flags';
import { cLibraryError } from '../errors/c-library-error';
import { send, tryCopyFile } from '../operations/copy-file';
import type { NextTasks, Task } from '../tasks';
import { Copier, isSameFile, type Plan } from './copier';
import { refuseNatively, type Pair } from './refusals';
import { kindsOf } from './rules';

/** Plans the parts of a copy that Node leaves to C++'s `std::filesystem`, which has other errors than libuv. */
export class NativeCopier extends Copier {
  /** Makes the directories above the caller's own destination. */
  planParents(pair: Pair): Plan {
    const { from, to } = pair;
    const { dereference } = this.options;
    // For the source, the sense of `dereference` is reversed.
    const source = this.context.check(this.stat(from, !dereference), dereference ? 'stat' : 'lstat', this.system(from));
    const isSource = (path: string): boolean => isSameFile(this.find(from) ?? source, this.find(path));
    // A link that was not followed counts as a directory, whatever it leads to.
    const isDirectory = source.kind === 'directory' || source.kind === 'link';
    const parent = to === this.withSeparator(to) ? to : this.paths.dirname(to);
    const isBelow = (): boolean =>
      (this.paths.basename(parent) !== parent && isSource(parent)) || (to !== from && this.isWithin(to, from));
    return {
      isSameFile: isSource(to),
      kinds: kindsOf(isDirectory, this.find(to, dereference)),
      isInsideSource: isDirectory && isBelow(),
      needsRecursion: isDirectory,
      refuse: (reason) => {
        const showsSeparator = reason === 'intoItself' || reason === 'notRecursive';
        return refuseNatively(reason, showsSeparator ? { from: this.withSeparator(from), to } : pair);
      },
      write: () => void this.#createDirectories(parent),
    };
  }

  /** Removes the destination, and copies a file to its place. */
  overwrite(pair: Pair, removal = 'unlink'): undefined {
    const { context, options } = this;
    const { provider } = context;
    const [from, to] = [this.system(pair.from), this.system(pair.to)];
    const isDirectory = this.find(pair.to, false)?.kind === 'directory';
    this.#check(isDirectory ? provider.removeDirectory(to) : provider.unlink(to), pair.to, removal);
    if (options.mode === 0) this.#check(this.#copyContent(pair), pair.to);
    else context.check(tryCopyFile(context, from, to, options.mode), 'cp', from, to);
    this.#copyTimesIfAsked(pair);
    this.#copyMode(pair);
  }

  writeTree(pair: Pair): NextTasks {
    const { context } = this;
    const to = this.system(pair.to);
    const isNew = !this.find(pair.to);
    if (context.form === 'sync') this.#check(this.#createDirectories(pair.to), pair.to);
    else context.check(context.provider.createDirectory(to, 0o777), 'mkdir', to);
    return this.#fill(pair, isNew);
  }

  #fill(directory: Pair, isNew: boolean): NextTasks {
    const entries = this.#check(this.context.provider.list(this.system(directory.from)), directory.from);
    const tasks = entries.map(({ name, kind }): Task => {
      const pair = { from: this.withSeparator(directory.from) + name, to: this.withSeparator(directory.to) + name };
      return () =>
        this.carryOut({ refuse: () => refuseNatively('exists', pair), ...this.#plan(kind, pair, directory) });
    });
    if (!NODE.cpTreeMindsAllOptions) return tasks;
    if (isNew) tasks.push(() => this.#copyMode(directory));
    return [...tasks, () => this.#copyTimesIfAsked(directory)];
  }

  /** @param directory The pair that holds this one. Most errors name its destination. */
  #plan(kind: FileKind, pair: Pair, directory: Pair): Partial<Plan> {
    switch (kind) {
      case 'file':
        return this.#planFile(pair, directory);
      case 'link':
        return this.options.dereference && NODE.cpTreeMindsAllOptions
          ? this.#planTarget(pair)
          : this.#planLink(pair, directory);
      case 'directory':
        return { write: () => this.#writeDirectory(pair) };
      default:
        return {};
    }
  }

  #planFile(pair: Pair, directory: Pair): Partial<Plan> {
    const { context, options } = this;
    const to = this.system(pair.to);
    const existing = context.form === 'sync' ? this.find(pair.to) : undefined;
    if (existing && existing.kind !== 'file') this.#check(Failure.invalidArgument, directory.to);
    /** Returns whether it wrote. */
    const writeContent = (): boolean => {
      if (context.form !== 'sync') {
        context.check(tryCopyFile(context, this.system(pair.from), to, options.mode), 'copyfile', to);
        return true;
      }
      const failure = this.#copyContent(pair, options.onClash === 'replace');
      // A link that leads nowhere shows only now.
      if (failure !== Failure.exists) this.#check(failure, directory.to);
      else if (options.onClash === 'refuse') throw refuseNatively('exists', pair);
      return failure === undefined;
    };
    return {
      isSameFile: existing && isSameFile(existing, this.find(pair.from)),
      isTaken: existing !== undefined,
      skip: () => this.#copyTimesIfAsked(pair),
      write: () => {
        const isWritten = writeContent();
        this.#copyTimesIfAsked(pair);
        // The write may have taken a set-id bit away.
        return isWritten && NODE.cpTreeMindsAllOptions ? this.#copyMode(pair) : undefined;
      },
    };
  }

  /** For what a link leads to. */
  #planTarget(pair: Pair): Partial<Plan> {
    const { kind } = this.context.check(this.stat(pair.from, true), 'stat', this.system(pair.from));
    const exists = this.find(pair.to) !== undefined;
    if (kind === 'directory') return { write: () => (exists ? this.#fill(pair, false) : this.writeTree(pair)) };
    return exists ? { isTaken: true, write: () => this.overwrite(pair, 'cp') } : this.#planFile(pair, pair);
  }

  /** With `verbatimSymlinks` it looks at nothing, and replaces nothing. Else it replaces a link that leads somewhere. */
  #planLink({ from, to }: Pair, directory: Pair): Partial<Plan> {
    const { provider } = this.context;
    const { verbatimSymlinks, dereference, onClash } = this.options;
    const text = this.#check(provider.readSymbolicLink(this.system(from)), directory.to);
    const occupant = verbatimSymlinks ? undefined : this.find(to)?.kind;
    const reading = occupant && provider.readSymbolicLink(this.system(to));
    const old = typeof reading === 'string' ? reading : undefined;
    const namesEntry = occupant === 'file' && (!dereference || onClash === 'refuse');
    return {
      ...(old !== undefined && {
        enclosesOldTarget: !dereference && this.isDirectory(text) && this.isWithin(old, text),
        isInOldTarget: () => occupant === 'directory' && this.isWithin(text, old),
        refuse: (reason) => refuseNatively(reason, { from: text, to: old }),
      }),
      write: () => {
        if (old !== undefined) this.#check(provider.unlink(this.system(to)), directory.to);
        const target = verbatimSymlinks ? text : this.#anchored(text, directory.from);
        const failure = provider.createSymbolicLink(this.system(to), target, this.isDirectory(from) ? 'dir' : 'file');
        return this.#check<undefined>(failure, failure === Failure.exists && namesEntry ? to : directory.to);
      },
    };
  }

  /** The target for the copy of a link that is in `directory`. Only the sync form follows the links in it. */
  #anchored(text: string, directory: string): string {
    const { context, paths } = this;
    const isSync = context.form === 'sync';
    if (paths.isAbsolute(text) && !isSync) return text;
    const whole = paths.isAbsolute(text) ? text : this.withSeparator(context.resolve(directory)) + text;
    if (isSync && this.find(whole)) return this.canonical(whole);
    const target = isSync ? this.canonical(whole) : paths.normalize(whole);
    // C++ keeps the separator that stands before a last `.` or `..`.
    return ['.', '..'].includes(paths.basename(text)) ? this.withSeparator(target) : target;
  }

  #writeDirectory(pair: Pair): NextTasks {
    const failure = this.context.provider.createDirectory(this.system(pair.to), 0o777);
    if (failure && !this.isDirectory(pair.to)) this.#check(failure, pair.to);
    return this.#fill(pair, !failure);
  }

  #createDirectories(path: string): Outcome {
    if (path === '') return Failure.invalidArgument;
    const missing = this.climb(path, (each) => this.find(each) !== undefined);
    if (!this.isDirectory(missing.pop()!)) return Failure.notDirectory;
    for (const each of missing.reverse()) {
      const failure = this.context.provider.createDirectory(this.system(each), 0o777);
      if (failure && !this.isDirectory(each)) return failure;
    }
    return undefined;
  }

  /** Unlike libuv, it leaves a destination in place when it fails. */
  #copyContent({ from, to }: Pair, replace = true): Outcome {
    const { provider } = this.context;
    const source = provider.open(this.system(from), READ_ONLY, 0);
    if (source instanceof Failure) return source;
    try {
      const attributes = source.stat();
      if (attributes instanceof Failure) return attributes;
      if (attributes.kind !== 'file') return Failure.invalidArgument;
      const target = provider.open(
        this.system(to),
        openOptions({ write: true, create: true, truncate: replace, exclusive: !replace }),
        0o200,
      );
      if (target instanceof Failure) return target;
      const failure = target.change({ mode: attributes.mode }) ?? send(source, target, attributes.size);
      const closing = target.close();
      return failure ?? closing;
    } finally {
      source.close();
    }
  }

  #copyTimesIfAsked(pair: Pair): undefined {
    if (this.options.preserveTimestamps) this.copyTimes(pair);
  }

  #copyMode({ from, to }: Pair): undefined {
    const { mode } = this.#check(this.stat(from, true), from);
    this.#check(this.context.provider.change(this.system(to), { mode }, true), to, 'chmod');
  }

  #check<T>(result: T | Failure, path: string, syscall = 'cp'): T {
    if (result instanceof Failure) throw cLibraryError(this.context, result, syscall, this.system(path));
    return result;
  }
}
