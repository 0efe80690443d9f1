import { NODE } from '../../../runtime/node-version';
import { Failure } from '../../errors/failure';
import { openOptions, type Outcome } from '../../provider/provider';
import type { FileKind } from '../../platform/permissions';
import { READ_ONLY } from '../arguments/flags';
import { cLibraryError } from '../errors/c-library-error';
import { send, tryCopyFile } from '../operations/copy-file';
import type { NextTasks, Task } from '../tasks';
import { Copier, isSameFile } from './copier';
import { refuseNatively, type Pair } from './refusals';

/** The parts of a copy that Node leaves to C++'s `std::filesystem`, which has other rules and errors than libuv. */
export class NativeCopier extends Copier {
  /** Throws if the caller's own pair cannot be copied, and else makes the directories above the destination. */
  admit(pair: Pair): undefined {
    const { from, to } = pair;
    const { dereference, recursive } = this.options;
    // For the source, the sense of `dereference` is reversed.
    const source = this.context.check(this.stat(from, !dereference), dereference ? 'stat' : 'lstat', this.system(from));
    const existing = this.find(to, dereference);
    if (isSameFile(this.find(from) ?? source, this.find(to))) throw refuseNatively('sameFile', pair);
    // A link that was not followed counts as a directory, whatever it leads to.
    const isDirectory = source.kind === 'directory' || source.kind === 'link';
    if (existing && isDirectory !== (existing.kind === 'directory')) {
      throw refuseNatively(isDirectory ? 'directoryOntoOther' : 'otherOntoDirectory', pair);
    }
    const parent = to === this.withSeparator(to) ? to : this.paths.dirname(to);
    if (isDirectory) {
      const shown = { from: this.withSeparator(from), to };
      const isParentAnAlias =
        this.paths.basename(parent) !== parent && isSameFile(this.find(from) ?? source, this.find(parent));
      if (isParentAnAlias || (to !== from && this.isWithin(to, from))) throw refuseNatively('intoItself', shown);
      if (!recursive) throw refuseNatively('notRecursive', shown);
    }
    this.#createDirectories(parent);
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

  overwrite(pair: Pair, removal = 'unlink'): undefined {
    const { context, options } = this;
    const [from, to] = [this.system(pair.from), this.system(pair.to)];
    this.#check(this.#remove(pair.to), pair.to, removal);
    if (options.mode === 0) this.#check(this.#copyContent(pair), pair.to);
    else context.check(tryCopyFile(context, from, to, options.mode), 'cp', from, to);
    if (options.preserveTimestamps) this.copyTimes(pair);
    this.#copyMode(pair);
  }

  copyTree(pair: Pair): NextTasks {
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
      return () => this.#copy(pair, kind, directory);
    });
    if (!NODE.cpTreeMindsAllOptions) return tasks;
    if (isNew) tasks.push(() => this.#copyMode(directory));
    if (this.options.preserveTimestamps) tasks.push(() => this.copyTimes(directory));
    return tasks;
  }

  #copy(pair: Pair, kind: FileKind, directory: Pair): NextTasks {
    if (kind === 'link') {
      return this.options.dereference && NODE.cpTreeMindsAllOptions
        ? this.#copyTarget(pair)
        : this.#copyLink(pair, directory);
    }
    if (kind === 'file') return this.#copyFile(pair, directory);
    if (kind !== 'directory') return undefined;
    const failure = this.context.provider.createDirectory(this.system(pair.to), 0o777);
    if (failure && !this.isDirectory(pair.to)) this.#check(failure, pair.to);
    return this.#fill(pair, !failure);
  }

  #copyTarget(pair: Pair): NextTasks {
    const { force, errorOnExist } = this.options;
    const { kind } = this.context.check(this.stat(pair.from, true), 'stat', this.system(pair.from));
    const exists = this.find(pair.to) !== undefined;
    if (kind === 'directory') return exists ? this.#fill(pair, false) : this.copyTree(pair);
    if (!exists) return this.#copyFile(pair, pair);
    if (!force && errorOnExist) throw refuseNatively('exists', pair);
    return force ? this.overwrite(pair, 'cp') : undefined;
  }

  #copyFile(pair: Pair, directory: Pair): undefined {
    const { context } = this;
    const { force, errorOnExist, preserveTimestamps, mode } = this.options;
    if (context.form !== 'sync') {
      const to = this.system(pair.to);
      context.check(tryCopyFile(context, this.system(pair.from), to, mode), 'copyfile', to);
      return preserveTimestamps ? this.copyTimes(pair) : undefined;
    }
    const existing = this.find(pair.to);
    if (existing && existing.kind !== 'file') this.#check(Failure.invalidArgument, directory.to);
    if (existing && isSameFile(existing, this.find(pair.from))) throw refuseNatively('exists', pair);
    const failure = existing && !force ? Failure.exists : this.#copyContent(pair, force);
    if (failure !== Failure.exists) this.#check(failure, directory.to);
    else if (errorOnExist) throw refuseNatively('exists', pair);
    if (preserveTimestamps) this.copyTimes(pair);
  }

  #copyLink({ from, to }: Pair, directory: Pair): undefined {
    const { context, options } = this;
    const { provider } = context;
    let target = this.#check(provider.readSymbolicLink(this.system(from)), directory.to);
    if (!options.verbatimSymlinks) {
      const existing = this.find(to);
      const old = existing && provider.readSymbolicLink(this.system(to));
      if (typeof old === 'string') {
        const targets = { from: target, to: old };
        if (!options.dereference && this.isDirectory(target) && this.isWithin(old, target)) {
          throw refuseNatively('intoItself', targets);
        }
        if (existing?.kind === 'directory' && this.isWithin(target, old))
          throw refuseNatively('linkOntoItsAncestor', targets);
        this.#check(provider.unlink(this.system(to)), directory.to);
      } else if (existing?.kind === 'file' && (!options.dereference || (!options.force && options.errorOnExist))) {
        this.#check(Failure.exists, to);
      }
      target = this.canonical(context.resolve(directory.from, target));
    }
    const type = this.isDirectory(from) ? 'dir' : 'file';
    this.#check(provider.createSymbolicLink(this.system(to), target, type), directory.to);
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

  #remove(path: string): Outcome {
    const { provider } = this.context;
    const isDirectory = this.find(path, false)?.kind === 'directory';
    return isDirectory ? provider.removeDirectory(this.system(path)) : provider.unlink(this.system(path));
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
