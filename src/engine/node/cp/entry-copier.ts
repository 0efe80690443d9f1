import { NODE } from '../../../runtime/node-version';
import { NativePromise } from '../../../runtime/timers';
import { types } from '../../../runtime/values';
import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { Attributes } from '../../provider/provider';
import { blocking } from '../../provider/waiting';
import { codedError } from '../errors/coded-errors';
import { tryCopyFile } from '../operations/copy-file';
import { createDirectories } from '../operations/mkdir';
import { createSymbolicLink } from '../operations/names';
import type { NextTasks, Task } from '../tasks';
import { Copier, isSameFile } from './copier';
import { NativeCopier } from './native-copier';
import { refuse, type Pair, type Refusal } from './refusals';

/** A pair of paths, with what is at each. */
interface Entry extends Pair {
  readonly source: Attributes;
  readonly existing: Attributes | undefined;
}

/** Copies entry by entry, with the errors of Node's JavaScript. It hands on the parts that Node does natively. */
export class EntryCopier extends Copier {
  readonly #isNative = this.context.form === 'sync' && NODE.cpSyncIsNative;
  readonly #native = new NativeCopier(this.context, this.options);

  start(pair: Pair): Task {
    if (!this.#isNative) return this.#ifWanted(pair, () => this.#admit(pair));
    return this.#ifWanted(pair, () => [
      () => this.#native.admit(pair),
      () => this.#refuseIfEndless(pair),
      () => this.#copyInner(pair),
    ]);
  }

  #ifWanted({ from, to }: Pair, task: Task): Task {
    const { filter } = this.options;
    if (!filter) return task;
    const proceed = (isWanted: unknown): NextTasks => (isWanted ? [task] : undefined);
    return () => {
      const answer = blocking(() => filter(nameToText(from), nameToText(to)));
      if (this.context.form !== 'sync') return NativePromise.resolve(answer).then(proceed);
      if (!types.isPromise(answer)) return proceed(answer);
      const message = 'Expected boolean to be returned from the "filter" function but got an instance of Promise.';
      throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
    };
  }

  /** Throws if the caller's own pair cannot be copied, and else makes the directories above the destination. */
  #admit(pair: Pair): NextTasks {
    const entry = this.#examine(pair);
    const reason = this.#conflictOf(entry);
    if (reason) throw refuse(this.context, reason, pair);
    const inside = this.#findInside(entry);
    if (inside !== undefined) throw refuse(this.context, 'intoItself', { from: pair.from, to: inside });
    const parent = this.paths.dirname(pair.to);
    if (!this.find(parent)) createDirectories(this.context, this.system(parent), 0o777);
    return [() => this.#refuseIfEndless(pair), () => this.#copy(entry)];
  }

  /** Node misses some ways into the source through links, and then copies until a path is too long, or crashes. */
  #refuseIfEndless(pair: Pair): undefined {
    const { recursive, filter, dereference } = this.options;
    if (!recursive || filter || this.find(pair.from, dereference)?.kind !== 'directory') return;
    if (this.isWithin(this.canonical(pair.to), this.canonical(pair.from)))
      throw refuse(this.context, 'intoItself', pair);
  }

  /** Where a directory on the way to the destination is the source under another name, gives the entry below it. */
  #findInside({ from, to, source }: Entry): string | undefined {
    const shared = this.context.resolve(this.paths.dirname(from));
    const endsSearch = (path: string): boolean => {
      const found = path === shared ? undefined : this.#findOrThrow(path, true);
      return !found || isSameFile(source, found);
    };
    const route = [to, ...this.climb(this.context.resolve(this.paths.dirname(to)), endsSearch)];
    const last = route.pop()!;
    return last !== shared && last !== this.paths.dirname(last) && isSameFile(source, this.find(last))
      ? route.pop()
      : undefined;
  }

  #conflictOf({ from, to, source, existing }: Entry): Refusal | undefined {
    const isDirectory = source.kind === 'directory';
    if (isSameFile(source, existing)) return 'sameFile';
    if (existing && isDirectory !== (existing.kind === 'directory')) {
      return isDirectory ? 'directoryOntoOther' : 'otherOntoDirectory';
    }
    return isDirectory && this.isWithin(to, from) ? 'intoItself' : undefined;
  }

  #examine({ from, to }: Pair): Entry {
    const { dereference } = this.options;
    const source = this.context.check(this.stat(from, dereference), dereference ? 'stat' : 'lstat', this.system(from));
    return { from, to, source, existing: this.#findOrThrow(to, dereference) };
  }

  /** Only a missing file is no error. */
  #findOrThrow(path: string, follow: boolean): Attributes | undefined {
    const found = this.stat(path, follow);
    const code = found instanceof Failure && this.context.codeOf(found, 'stat');
    if (code === 'ENOENT' || (code === 'ENOTDIR' && follow && this.#isNative)) return undefined;
    return this.context.check(found, follow ? 'stat' : 'lstat', this.system(path));
  }

  #copy(entry: Entry): NextTasks {
    if (entry.source.kind === 'directory') return this.#copyDirectory(entry);
    return entry.source.kind === 'link' ? this.#copyLink(entry) : this.#copyFile(entry);
  }

  #copyDirectory(entry: Entry): NextTasks {
    const { context, options } = this;
    const { from, to, source, existing } = entry;
    const isSync = context.form === 'sync';
    if (!options.recursive) throw refuse(context, 'notRecursive', entry, from);
    const mindsExisting = isSync ? NODE.cpTreeMindsAllOptions : NODE.cpErrorOnExistCoversDirectories;
    if (existing && mindsExisting && options.errorOnExist && !options.force) throw refuse(context, 'exists', entry);
    const isPlainJob = NODE.cpCopiesNewTreesNatively && !isSync && !existing && !options.dereference;
    if (!options.filter && (this.#isNative || isPlainJob)) return [() => this.#native.copyTree(entry)];

    if (!existing) context.check(context.provider.createDirectory(this.system(to), 0o777), 'mkdir', this.system(to));
    const names = context.check(
      context.provider.list(this.system(from)),
      'opendir',
      isSync ? undefined : this.system(from),
    );
    const tasks = names.map(({ name }) => {
      const pair = { from: this.paths.join(from, name), to: this.paths.join(to, name) };
      return this.#ifWanted(pair, () => this.#copyInner(pair));
    });
    if (!existing) tasks.push(() => this.change(to, { mode: source.mode }, 'chmod'));
    if (NODE.cpTreeMindsAllOptions && options.preserveTimestamps) {
      tasks.push(Object.assign(() => this.copyTimes(entry, Math.round), { runsAfterFailure: true }));
    }
    return tasks;
  }

  #copyInner(pair: Pair): NextTasks {
    const entry = this.#examine(pair);
    const reason = this.#isNative ? undefined : this.#conflictOf(entry);
    if (reason) throw refuse(this.context, reason, pair);
    return this.#copy(entry);
  }

  #copyFile(entry: Entry): undefined {
    const { context, options } = this;
    const [from, to] = [this.system(entry.from), this.system(entry.to)];
    if (entry.existing) {
      if (!options.force && options.errorOnExist) throw refuse(context, 'exists', entry);
      if (!options.force) return;
      if (this.#isNative) return this.#native.overwrite(entry);
      context.check(context.provider.unlink(to), 'unlink', to);
    }
    context.check(tryCopyFile(context, from, to, options.mode), 'copyfile', from, to);
    const { mode } = entry.source;
    if (options.preserveTimestamps) {
      // Windows sets no times on a read-only file.
      if (!(mode & 0o200)) this.change(entry.to, { mode: mode | 0o200 }, 'chmod');
      this.copyTimes(entry, Math.round);
    }
    this.change(entry.to, { mode }, 'chmod');
  }

  #copyLink({ from, to, existing }: Entry): undefined {
    const { context } = this;
    const readLink = (path: string, isVerbatim: boolean): string => {
      const text = context.check(context.provider.readSymbolicLink(this.system(path)), 'readlink', this.system(path));
      return isVerbatim || this.paths.isAbsolute(text) ? text : context.resolve(this.paths.dirname(path), text);
    };
    const target = readLink(from, this.options.verbatimSymlinks);
    if (existing?.kind === 'link') {
      const targets = { from: target, to: readLink(to, false) };
      if (this.isWithin(targets.to, target) && (!NODE.cpReplacesEqualLinksToFiles || this.isDirectory(from))) {
        throw refuse(context, 'intoItself', targets, to);
      }
      const probed = context.form === 'sync' ? to : from;
      const { kind } = context.check(this.stat(probed, true), 'stat', this.system(probed));
      if (kind === 'directory' && this.isWithin(target, targets.to))
        throw refuse(context, 'linkOntoItsAncestor', targets, to);
      context.check(context.provider.unlink(this.system(to)), 'unlink', this.system(to));
    }
    const type = NODE.cpGivesLinksTypes ? (this.isDirectory(from) ? 'dir' : 'file') : undefined;
    createSymbolicLink(context, target, this.system(to), type);
  }
}
