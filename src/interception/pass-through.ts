import { Buffer } from 'node:buffer';
import { realSystem } from '../backends/host/real-system';
import type { FileSystem } from '../engine/file-system/file-system';
import { isUrl } from '../engine/node/arguments/file-url';
import { compileGlob } from '../engine/node/minimatch';
import { platforms } from '../engine/platform/platforms';
import { setImmediate } from '../runtime/timers';
import type { Target } from './target';
import { shownPathOf } from './url-facade';

const GLOB = /[*?[\]{}]/;
const JOINS_TWO_PATHS = /^(?:copyFile|cp|link|rename)(?:Sync)?$/;
/** These act on a link itself, and not on what it leads to. */
const STOPS_AT_LINK = /^(?:l(?:stat|utimes|chown|chmod)|readlink|rename|rm|symlink|unlink)/;
const LINK_HOPS = 40;

/** The paths at which `node:fs` has the real disk, for writing too. */
export class PassThrough {
  readonly #base = realSystem().cwd();
  readonly #directories: string[] = [];
  readonly #globs: { readonly pattern: string; compiled?: readonly { match(path: string): boolean }[] }[] = [];
  /** Text that a matching path must hold. It spares nearly every call the rest. */
  readonly #hint: RegExp;

  /** @param patterns Real paths or globs. Relative ones start from the real working directory. */
  constructor(readonly patterns: readonly string[]) {
    const { path } = realSystem();
    const hints = patterns.map((pattern) => {
      if (GLOB.test(pattern)) {
        this.#globs.push({ pattern: path.normalize(pattern).replace(/[\\/]$/, '') });
      } else {
        const directory = path.resolve(this.#base, pattern);
        this.#directories.push(directory, followLinks(directory));
      }
      const literals = pattern.replace(/[[{(].*[\]})]/, '*').split(/[*?+@!/\\]/);
      return literals.findLast((literal) => /\w/.test(literal))?.replace(/\W/g, '\\$&') ?? '';
    });
    this.#hint = new RegExp(hints.join('|'));
  }

  /** Whether an absolute path of the host is one of them, or inside one. */
  covers(path: string): boolean {
    const host = realSystem().path;
    const { sep } = host;
    if (this.#directories.some((each) => path.startsWith(each) && (path[each.length] ?? sep) === sep)) return true;
    return this.#globs.some((glob) => {
      const { pattern } = glob;
      const platform = platforms[host.sep === '/' ? 'linux' : 'win32'];
      glob.compiled ??= [pattern, `${pattern}/**`].map((each) => compileGlob(platform, each, { dot: true }));
      const subject = host.isAbsolute(pattern) ? path : host.relative(this.#base, path);
      // No relative path leads to another drive.
      return host.isAbsolute(subject) === host.isAbsolute(pattern) && glob.compiled.some((each) => each.match(subject));
    });
  }

  /** Whether a call is wholly for the real disk. If so, `args` then has the real paths. */
  takes(target: Target, name: string, args: unknown[]): boolean {
    if (name.startsWith('glob')) return this.#takesGlob(target, name, args);
    const at = name.startsWith('symlink') ? 1 : 0;
    const path = this.#realPathOf(target, args[at], name);
    if (path === undefined) return false;
    if (JOINS_TWO_PATHS.test(name)) {
      const second = this.#realPathOf(target, args[1], name);
      if (second === undefined) return false;
      args[1] = second;
    }
    args[at] = path;
    return true;
  }

  /** For a call with one path in memory and one on the real disk: the work to do in its place. Otherwise nothing. */
  crossing(target: Target, name: string, [from, to, mode]: unknown[]): (() => void) | undefined {
    const { fileSystem } = target;
    const [source, destination] = [from, to].map((given) => {
      const path = this.#realPathOf(target, given, name);
      return { fs: path === undefined ? fileSystem.fs : realSystem().fs, path: path ?? (given as string) };
    }) as [Side, Side];
    if (source.fs === destination.fs) return undefined;
    return () => {
      const stats = source.fs.statSync(source.path);
      const isRename = name.startsWith('rename');
      if (!stats.isFile() || !(isRename || name.startsWith('copyFile'))) {
        const error = fileSystem.processState.sync.error('EXDEV', name.replace('Sync', ''), String(from), String(to));
        error.message += '\nheapfs: only copyFile and the rename of a file can lead into or out of passThrough.';
        throw error;
      }
      const flag = typeof mode === 'number' && mode & source.fs.constants.COPYFILE_EXCL ? 'wx' : 'w';
      destination.fs.writeFileSync(destination.path, source.fs.readFileSync(source.path), {
        flag,
        mode: stats.mode & 0o777,
      });
      if (isRename) source.fs.unlinkSync(source.path);
    };
  }

  /** A relative pattern stays as it is, so that its matches are relative too, if a real directory can be its start. */
  #takesGlob(target: Target, name: string, args: unknown[]): boolean {
    const [pattern, given] = args;
    if (typeof pattern !== 'string') return false;
    const options = typeof given === 'object' ? (given as { cwd?: unknown } | null) : undefined;
    const { path } = target.fileSystem;
    const start = path.isAbsolute(pattern) ? undefined : textOf(options?.cwd) || '.';
    const whole = start === undefined ? pattern : path.join(start, pattern);
    const real = this.#realPathOf(target, whole, name);
    if (real === undefined) return false;
    const namesOf = (relative: string): string[] => path.normalize(relative).split(path.sep);
    const cwd = start && realStartOf(real, namesOf(pattern), namesOf(path.relative(whole, start)));
    if (cwd) args.splice(1, typeof given === 'function' ? 0 : 1, { ...options, cwd });
    else args[0] = real;
    return true;
  }

  #realPathOf({ fileSystem, directories }: Target, argument: unknown, name: string): string | undefined {
    const text = textOf(argument);
    if (text === undefined) return undefined;
    if (!this.#hint.test(text) && !this.#hint.test(workingDirectoryOf(fileSystem))) return undefined;

    // `mkdtemp` adds six characters to its prefix, so `out/` is inside `out`, and `out` is beside it.
    const ending = name.startsWith('mkdtemp') ? 'XXXXXX' : '';
    const given = text + ending;
    const host = realSystem().path;
    const { path } = fileSystem;
    const absolute = path.resolve(given);
    const below = path.relative(directories.working, absolute).split(path.sep);
    const candidates = [
      ...(host.isAbsolute(given) || path.sep === host.sep
        ? [host.resolve(host.isAbsolute(given) ? given : absolute)]
        : []),
      ...(below[0] === '..' || path.isAbsolute(below.join(path.sep)) ? [] : [host.join(this.#base, ...below)]),
    ];
    const real = candidates.find((candidate) => this.covers(candidate));
    if (real === undefined) return undefined;
    // A link that leads out of these paths must not take a write with it.
    const reached = STOPS_AT_LINK.test(name)
      ? host.join(followLinks(host.dirname(real)), host.basename(real))
      : followLinks(real);
    return this.covers(reached) ? real.slice(0, real.length - ending.length) : undefined;
  }
}

interface Side {
  readonly fs: FileSystem['fs'];
  readonly path: string;
}

export function joinsTwoPaths(name: string): boolean {
  return JOINS_TWO_PATHS.test(name);
}

/** Does synchronous work, and answers as the sync, callback or promise form of a call would. */
export function inFormOf(isPromise: boolean, name: string, args: unknown[], work: () => void): unknown {
  if (name.endsWith('Sync')) return work();
  const done = new Promise((resolve) => setImmediate(resolve)).then(work);
  const callback = args.at(-1) as (error: unknown) => void;
  return isPromise
    ? done
    : void done.then(
        () => setImmediate(callback, null),
        (error) => setImmediate(callback, error),
      );
}

export function textOf(path: unknown): string | undefined {
  if (typeof path === 'string') return path;
  if (Buffer.isBuffer(path)) return path.toString();
  return isUrl(path) && path.protocol === 'file:' ? shownPathOf(path) : undefined;
}

/** The real directory from which the names `there` lead to `real`, given those that lead `back`. There may be none. */
function realStartOf(real: string, there: readonly string[], back: readonly string[]): string | undefined {
  const { fs, path } = realSystem();
  const start = path.resolve(real, ...back);
  // Node takes a first `..` as text, but looks at the directory that a second one leaves.
  const mayLeave = there[1] !== '..' || fs.existsSync(path.dirname(start));
  return mayLeave && path.resolve(start, ...there) === real ? start : undefined;
}

function workingDirectoryOf(fileSystem: FileSystem): string {
  try {
    return fileSystem.cwd();
  } catch {
    // It has been removed, and the call will say so if that matters.
    return '';
  }
}

/** Where a real path leads, even if its last names do not exist yet. */
function followLinks(path: string, hops = LINK_HOPS): string {
  const { fs, path: host } = realSystem();
  const missing: string[] = [];
  for (let existing = path; ; existing = host.dirname(existing)) {
    try {
      if (!fs.lstatSync(existing).isSymbolicLink()) return host.join(fs.realpathSync.native(existing), ...missing);
      const destination = host.resolve(fs.realpathSync.native(host.dirname(existing)), fs.readlinkSync(existing));
      return hops === 0 ? path : followLinks(host.join(destination, ...missing), hops - 1);
    } catch {
      if (existing === host.dirname(existing)) return path;
      missing.unshift(host.basename(existing));
    }
  }
}
