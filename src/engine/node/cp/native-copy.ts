import { Failure } from '../../errors/failure';
import type { FileKind } from '../../platform/permissions';
import type { DirectoryEntry } from '../../provider/provider';
import { toMilliseconds } from '../../provider/timestamp';
import type { Context } from '../context';
import { cLibraryError } from '../errors/c-library-error';
import { nativeRefusal } from '../errors/coded-errors';
import { io, type Steps } from '../forms';
import { toSystemTime } from '../operations/attributes';
import { tryCopyFile } from '../operations/copy-file';
import { NODE_MAJOR } from '../../../runtime/node-version';
import type { CopyOptions } from './copy-options';
import { isWithin, leadsToDirectory, type Pair } from './pair';
import * as std from './standard-library';

/** A directory that is being copied, by system paths. */
interface Frame extends Pair {
  readonly isNew: boolean;
  /** Those still to copy, last first. */
  readonly entries: DirectoryEntry[];
}

/** The parts of `cp` that Node has in C++: `cpSync` uses them from version 22, and the other forms from 26. */
export class NativeCopy {
  readonly #context: Context;
  readonly #options: CopyOptions;

  constructor(context: Context, options: CopyOptions) {
    this.#context = context;
    this.#options = options;
  }

  replaceFile(pair: Pair): void {
    const context = this.#context;
    const options = this.#options;
    const { from, to } = this.#toSystem(pair);
    this.#check(std.remove(context, to), to, 'unlink');
    if (options.mode === 0) this.#check(std.copyFile(context, from, to, 'skip'), to);
    else context.check(tryCopyFile(context, from, to, options.mode), 'cp', from, to);
    if (options.preserveTimestamps) this.#copyTimes({ from, to });
  }

  *copyDirectory(pair: Pair): Steps<void> {
    const context = this.#context;
    const frames = [yield* io(context, () => this.#enter(this.#toSystem(pair)))];
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      const parent = frame;
      const entry = parent.entries.pop();
      if (entry === undefined) frames.pop();
      const below = yield* io(context, () => (entry ? this.#copyEntry(parent, entry) : this.#finish(parent)));
      if (below) frames.push(below);
    }
  }

  /** For a directory behind a link, whatever is at the destination will do. */
  #enter({ from, to }: Pair, isBehindLink = false): Frame {
    const context = this.#context;
    const isNew = context.provider.stat(to, true) instanceof Failure;
    if (isNew || !isBehindLink) this.#check(std.createDirectory(context, to), to);
    return { from, to, isNew, entries: this.#check(context.provider.list(from), from).toReversed() };
  }

  /** Before Node 26, a new directory keeps the default mode. */
  #finish(frame: Frame): undefined {
    if (NODE_MAJOR < 26) return;
    if (frame.isNew) this.#copyMode(frame);
    if (this.#options.preserveTimestamps) this.#copyTimes(frame);
  }

  /** Gives a frame for a directory. A device is left out. */
  #copyEntry(parent: Frame, { name, kind: ownKind }: DirectoryEntry): Frame | undefined {
    const { pathType } = this.#context.provider.configuration;
    const pair = { from: pathType.childOf(parent.from, name), to: pathType.childOf(parent.to, name) };
    const kind = ownKind === 'link' ? this.#kindToCopyLinkAs(pair.from) : ownKind;
    if (kind === 'directory') return this.#enter(pair, ownKind === 'link');
    if (kind === 'link') this.#copyLink(pair, parent);
    if (kind === 'file' && (ownKind === 'file' || this.#makeRoomForFile(pair.to))) this.#copyFile(pair, parent);
    return undefined;
  }

  /** Before a file behind a link is copied, `force` removes whatever is in its way. Returns whether to go on. */
  #makeRoomForFile(to: string): boolean {
    const context = this.#context;
    const options = this.#options;
    if (context.provider.stat(to, true) instanceof Failure) return true;
    if (options.force) this.#check(std.remove(context, to), to);
    else if (options.errorOnExist) throw alreadyExists(to);
    return options.force;
  }

  /** Before Node 26, `dereference` does not reach the links inside a directory. */
  #kindToCopyLinkAs(link: string): FileKind {
    if (NODE_MAJOR < 26 || !this.#options.dereference) return 'link';
    return this.#context.check(this.#context.provider.stat(link, true), 'stat', link).kind;
  }

  #copyFile(pair: Pair, parent: Pair): void {
    const context = this.#context;
    const options = this.#options;
    const { from, to } = pair;
    if (context.form === 'sync') {
      const failure = std.copyFile(
        context,
        from,
        to,
        options.force ? 'replace' : options.errorOnExist ? 'fail' : 'skip',
      );
      if (failure === Failure.exists) throw alreadyExists(to);
      if (this.#check(failure, parent.to) === 'skipped' && NODE_MAJOR >= 26) return;
    } else {
      context.check(tryCopyFile(context, from, to, options.mode), 'copyfile', to);
    }
    if (options.preserveTimestamps) this.#copyTimes(pair);
    if (NODE_MAJOR >= 26) this.#copyMode(pair);
  }

  #copyLink({ from, to }: Pair, parent: Pair): void {
    const context = this.#context;
    const options = this.#options;
    const { provider } = context;
    let target = this.#check(provider.readSymbolicLink(from), parent.to);
    if (!options.verbatimSymlinks) {
      this.#makeRoomForLink(to, target, parent);
      target = this.#absoluteTarget(parent.from, target);
    }
    const type = leadsToDirectory(context, from) ? 'dir' : 'file';
    this.#check(provider.createSymbolicLink(to, target, type), parent.to);
  }

  /** A link that leads somewhere is removed, whatever `force` says. */
  #makeRoomForLink(to: string, target: string, parent: Pair): void {
    const context = this.#context;
    const options = this.#options;
    const { provider } = context;
    const existing = provider.stat(to, true);
    if (existing instanceof Failure) return;
    const old = provider.readSymbolicLink(to);
    if (old instanceof Failure) {
      const refusesFile = !options.dereference || (!options.force && options.errorOnExist);
      if (existing.kind === 'file' && refusesFile) this.#check(Failure.exists, to);
      return;
    }
    if (!options.dereference && leadsToDirectory(context, target) && isWithin(context, old, target)) {
      throw nativeRefusal('ERR_FS_CP_EINVAL', `Cannot copy ${target} to a subdirectory of self ${old}`);
    }
    if (existing.kind === 'directory' && isWithin(context, target, old)) {
      throw nativeRefusal('ERR_FS_CP_SYMLINK_TO_SUBDIRECTORY', `cannot overwrite ${old} with ${target}`);
    }
    this.#check(std.remove(context, to), parent.to);
  }

  #absoluteTarget(directory: string, target: string): string {
    const context = this.#context;
    const { module } = context.platform.paths;
    if (context.form !== 'sync') return module.isAbsolute(target) ? target : context.resolve(directory, target);
    const below = (start: string, path: string): string => (module.isAbsolute(path) ? path : start + module.sep + path);
    return std.weaklyCanonical(context, below(context.resolve(), below(directory, target)));
  }

  #copyMode({ from, to }: Pair): void {
    const { provider } = this.#context;
    const { mode } = this.#check(provider.stat(from, true), from);
    this.#check(provider.change(to, { mode }, true), to);
  }

  #copyTimes({ from, to }: Pair): void {
    const context = this.#context;
    const source = context.check(context.provider.stat(from, true), 'stat', from);
    const [accessed, modified] = [source.accessed, source.modified].map((time) =>
      toSystemTime(context, toMilliseconds(time) / 1000),
    );
    context.check(context.provider.change(to, { accessed, modified }, true), 'utime', to);
  }

  #toSystem({ from, to }: Pair): Pair {
    return { from: this.#context.toSystemPath(from), to: this.#context.toSystemPath(to) };
  }

  #check<T>(result: T | Failure, path: string, syscall = 'cp'): T {
    if (result instanceof Failure) throw cLibraryError(this.#context, result, syscall, path);
    return result;
  }
}

function alreadyExists(path: string): Error {
  const message = `[ERR_FS_CP_EEXIST]: Target already exists: cp returned EEXIST (${path} already exists)`;
  return nativeRefusal('ERR_FS_CP_EEXIST', message);
}
