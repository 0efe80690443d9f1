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
import { Copier, isSameFile, type Plan } from './copier';
import { NativeCopier } from './native-copier';
import { refuse, type Pair, type Refusal } from './refusals';
import { kindsOf } from './rules';

/** A pair of paths, with what is at each. */
interface Entry extends Pair {
  readonly source: Attributes;
  readonly existing: Attributes | undefined;
}

/** Plans the parts of a copy that have libuv's errors. It leaves the others to a `NativeCopier`. */
export class LibuvCopier extends Copier {
  readonly #isSync = this.context.form === 'sync';
  readonly #isNative = this.#isSync && NODE.cpSyncIsNative;
  readonly #native = new NativeCopier(this.context, this.options);

  /** The task for the caller's own pair. */
  start(pair: Pair): Task {
    return this.#ifWanted(pair, () => {
      const entry = this.#isNative ? undefined : this.#examine(pair);
      if (entry) this.carryOut(this.#planPlace(entry));
      this.carryOut(entry ? this.#planParents(entry) : this.#native.planParents(pair));
      return [() => this.#refuseIfEndless(pair), () => this.carryOut(this.#planEntry(entry ?? this.#examine(pair)))];
    });
  }

  #ifWanted({ from, to }: Pair, task: Task): Task {
    const { filter } = this.options;
    if (!filter) return task;
    const proceed = (isWanted: unknown): NextTasks => (isWanted ? [task] : undefined);
    return () => {
      const answer = blocking(() => filter(nameToText(from), nameToText(to)));
      if (!this.#isSync) return NativePromise.resolve(answer).then(proceed);
      if (!types.isPromise(answer)) return proceed(answer);
      const message = 'Expected boolean to be returned from the "filter" function but got an instance of Promise.';
      throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
    };
  }

  /** Node misses some ways into the source through links, and then copies until a path is too long, or crashes. */
  #refuseIfEndless(pair: Pair): undefined {
    const { recursive, filter, dereference } = this.options;
    if (!recursive || filter || this.find(pair.from, dereference)?.kind !== 'directory') return;
    if (this.isWithin(this.canonical(pair.to), this.canonical(pair.from)))
      throw refuse(this.context, 'intoItself', pair);
  }

  /** Writes nothing. It only tests whether the destination is a place for this source. */
  #planPlace(entry: Entry): Plan {
    const { from, to, source, existing } = entry;
    const isDirectory = source.kind === 'directory';
    return {
      isSameFile: isSameFile(source, existing),
      kinds: kindsOf(isDirectory, existing),
      isInsideSource: isDirectory && this.isWithin(to, from),
      refuse: this.#refusing(entry),
    };
  }

  /** Makes the directories above the destination, unless one that exists is the source under another name. */
  #planParents({ from, to, source }: Entry): Plan {
    const parent = this.paths.dirname(to);
    const shared = this.context.resolve(this.paths.dirname(from));
    const endsSearch = (path: string): boolean => {
      const found = path === shared ? undefined : this.#findOrThrow(path, true);
      return !found || isSameFile(source, found);
    };
    const [top = '', below = to] = this.climb(this.context.resolve(parent), endsSearch).toReversed();
    return {
      isInsideSource: top !== shared && top !== this.paths.dirname(top) && isSameFile(source, this.find(top)),
      refuse: this.#refusing({ from, to: below }),
      write: () => void (this.find(parent) ?? createDirectories(this.context, this.system(parent), 0o777)),
    };
  }

  #planEntry(entry: Entry): Plan {
    const { kind } = entry.source;
    if (kind === 'link') return this.#planLink(entry);
    const mindsDirectories = this.#isSync ? NODE.cpTreeMindsAllOptions : NODE.cpErrorOnExistCoversDirectories;
    const isDirectory = kind === 'directory';
    return {
      needsRecursion: isDirectory,
      isTaken:
        entry.existing !== undefined && (!isDirectory || (mindsDirectories && this.options.onClash === 'refuse')),
      refuse: this.#refusing(entry),
      write: () => (isDirectory ? this.#writeDirectory(entry) : this.#writeFile(entry)),
    };
  }

  /** A link takes the place of another link whatever `OnClash` says, and of nothing else. */
  #planLink({ from, to, existing }: Entry): Plan {
    const { context } = this;
    const target = this.#targetOf(from, this.options.verbatimSymlinks);
    const old = existing?.kind === 'link' ? this.#targetOf(to, false) : undefined;
    const probed = this.#isSync ? to : from;
    return {
      ...(old !== undefined && {
        enclosesOldTarget: this.isWithin(old, target) && (!NODE.cpReplacesEqualLinksToFiles || this.isDirectory(from)),
        isInOldTarget: () =>
          context.check(this.stat(probed, true), 'stat', this.system(probed)).kind === 'directory' &&
          this.isWithin(target, old),
      }),
      refuse: (reason) => refuse(context, reason, { from: target, to: old ?? to }, to),
      write: () => {
        if (old !== undefined) this.#unlink(to);
        const type = NODE.cpGivesLinksTypes ? (this.isDirectory(from) ? 'dir' : 'file') : undefined;
        return void createSymbolicLink(context, target, this.system(to), type);
      },
    };
  }

  #writeDirectory(entry: Entry): NextTasks {
    const { context, options } = this;
    const { from, to, source, existing } = entry;
    const isPlainJob = NODE.cpCopiesNewTreesNatively && !this.#isSync && !existing && !options.dereference;
    if (!options.filter && (this.#isNative || isPlainJob)) return [() => this.#native.writeTree(entry)];

    if (!existing) context.check(context.provider.createDirectory(this.system(to), 0o777), 'mkdir', this.system(to));
    const listing = context.provider.list(this.system(from));
    const tasks = context.check(listing, 'opendir', this.#isSync ? undefined : this.system(from)).map(({ name }) => {
      const pair = { from: this.paths.join(from, name), to: this.paths.join(to, name) };
      return this.#ifWanted(pair, () => {
        const inner = this.#examine(pair);
        if (!this.#isNative) this.carryOut(this.#planPlace(inner));
        return this.carryOut(this.#planEntry(inner));
      });
    });
    if (!existing) tasks.push(() => this.change(to, { mode: source.mode }, 'chmod'));
    if (NODE.cpTreeMindsAllOptions && options.preserveTimestamps) {
      tasks.push(Object.assign(() => this.copyTimes(entry, Math.round), { runsAfterFailure: true }));
    }
    return tasks;
  }

  #writeFile(entry: Entry): undefined {
    const { context, options } = this;
    if (entry.existing && this.#isNative) return this.#native.overwrite(entry);
    if (entry.existing) this.#unlink(entry.to);
    const [from, to] = [this.system(entry.from), this.system(entry.to)];
    context.check(tryCopyFile(context, from, to, options.mode), 'copyfile', from, to);
    if (options.preserveTimestamps) this.copyTimes(entry, Math.round);
    this.change(entry.to, { mode: entry.source.mode }, 'chmod');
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

  #targetOf(link: string, isVerbatim: boolean): string {
    const { context } = this;
    const text = context.check(context.provider.readSymbolicLink(this.system(link)), 'readlink', this.system(link));
    return isVerbatim || this.paths.isAbsolute(text) ? text : context.resolve(this.paths.dirname(link), text);
  }

  #unlink(path: string): void {
    this.context.check(this.context.provider.unlink(this.system(path)), 'unlink', this.system(path));
  }

  #refusing(pair: Pair): (reason: Refusal) => Error {
    return (reason) => refuse(this.context, reason, pair, reason === 'notRecursive' ? pair.from : pair.to);
  }
}
