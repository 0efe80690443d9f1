import type { PathModule } from '../../platform/node-paths';
import type { DirectoryEntry } from '../../provider/provider';
import type { Context } from '../context';
import type { Dirent } from '../dirent';
import type { Steps } from '../forms';
import { toDirent } from '../operations/readdir';
import { Advance, type Candidate } from './advance';
import { Agenda } from './agenda';
import { DepthLimit } from './depth-limit';
import { checkGlobOptions, checkPatterns, GLOB_VERSION, type GlobOptions } from './glob-options';
import { KnownFiles } from './known-files';
import { Pattern, progressAt, type Progress } from './pattern';

export type Match = string | Dirent;

/** A directory whose entries a pattern is to meet. */
interface Place {
  /** As the results spell it. */
  readonly path: string;
  readonly absolute: string;
  readonly progress: Progress;
  /** Whether the pattern may end here. */
  readonly isComplete: boolean;
}

/** One run of `glob`. It finds what Node's does, in the same order. */
export class GlobSearch {
  readonly #options: GlobOptions;
  readonly #paths: PathModule;
  readonly #files: KnownFiles;
  readonly #depth: DepthLimit;
  readonly #agenda = new Agenda();
  readonly #matches = new Set<string>();
  #undelivered: string[] = [];
  readonly #context: Context;

  constructor(context: Context, patterns: unknown, options: unknown) {
    this.#context = context;
    this.#options = checkGlobOptions(context, options);
    this.#paths = context.platform.paths.module;
    this.#files = new KnownFiles(context);
    this.#depth = new DepthLimit(context, this.#options);
    for (const text of checkPatterns(patterns)) {
      for (const pattern of Pattern.parse(context.platform, text)) this.#agenda.add('.', progressAt(pattern, 0));
    }
  }

  get isDone(): boolean {
    return this.#agenda.isEmpty;
  }

  /** Visits one more path, and gives the new matches. */
  *step(): Steps<Match[]> {
    const [path, patterns] = this.#agenda.take() ?? ['.', []];
    for (const progress of patterns) if (this.#agenda.markTried(path, progress)) yield* this.#visit(path, progress);
    const paths = this.#undelivered;
    this.#undelivered = [];
    if (!this.#options.withFileTypes) return paths;

    const entries: Dirent[] = [];
    for (const each of paths) {
      const isLeftRelative = this.#context.form === 'sync' && !this.#paths.isAbsolute(each);
      const entry = yield* this.#direntOf(
        isLeftRelative ? this.#paths.join(this.#options.root, each) : this.#absolute(each),
      );
      if (entry) entries.push(entry);
    }
    return entries;
  }

  *#visit(path: string, progress: Progress): Steps<void> {
    const { pattern, positions } = progress;
    const { last } = pattern;
    const absolute = this.#absolute(path);
    if (this.#options.isExcluded(absolute)) return;
    const start = positions.has(0) ? this.#startOf(pattern) : undefined;
    if (start !== undefined) return yield* this.#plan(start, progressAt(pattern, 1, progress.ancestors));

    const isDirectory = yield* this.#isEnterable(absolute, progress);
    const lastName = pattern.literalAt(last);
    const wantsAnyDirectory = lastName === '' && pattern.isGlobstarAt(last - 1) && positions.has(last - 1);
    const isComplete = positions.has(last) || (wantsAnyDirectory && isDirectory);
    if (isComplete && lastName !== undefined) {
      const isThere = yield* this.#files.kindOf(this.#paths.join(absolute, lastName));
      if (isThere && (lastName !== '' || isDirectory)) this.#match(this.#paths.join(path, lastName));
      if (positions.size === 1 && positions.has(last)) return;
    } else if (isComplete && pattern.isGlobstarAt(last)) {
      const isAskedFor = path !== '.' || pattern.literalAt(0) === '.';
      if (isAskedFor || (last === 0 && (yield* this.#files.kindOf(absolute)))) this.#match(path);
    }
    if (isDirectory && this.#depth.allowsEntering(path, pattern.isAbsolute)) {
      yield* this.#enter({ path, absolute, progress, isComplete });
    }
  }

  /** Where a pattern begins, if its first part says so. */
  #startOf(pattern: Pattern): string | undefined {
    const first = pattern.literalAt(0);
    if (first?.endsWith(':') && this.#context.platform.paths.urlsHaveDrives) return `${first}\\`;
    if (first === '' || first === '..') return `${first}/`;
    return first === '.' ? first : undefined;
  }

  *#isEnterable(absolute: string, { positions, blocked }: Progress): Steps<boolean> {
    const kind = yield* this.#files.kindOf(absolute);
    if (kind !== 'link') return kind === 'directory';
    if (this.#options.followsLinks) return yield* this.#files.leadsToDirectory(absolute);
    return [...positions].some((position) => !blocked.has(position));
  }

  *#enter(place: Place): Steps<void> {
    const { followsLinks } = this.#options;
    const { pattern } = place.progress;
    const real = followsLinks ? yield* this.#files.realPathOf(place.absolute) : undefined;
    if (real !== undefined && place.progress.ancestors.includes(real)) return;
    const ancestors = place.progress.ancestors.concat(real ?? []);

    for (const entry of yield* this.#entriesWorthTrying(place)) {
      const { name, kind } = entry;
      const path = this.#paths.join(place.path, name);
      const isFollowed = followsLinks && kind === 'link';
      const isDirectory = isFollowed ? yield* this.#files.leadsToDirectory(this.#absolute(path)) : kind === 'directory';
      const candidate = { name, isDirectory, isLink: kind === 'link' && !followsLinks };
      const advance = this.#meet(place, entry, candidate, path);
      if (advance === undefined) return;
      const { positions, blocked } = advance;
      if (positions.size > 0) yield* this.#plan(path, { pattern, positions, blocked, ancestors });
    }
  }

  /** A lone literal needs no listing. */
  *#entriesWorthTrying({ absolute, progress }: Place): Steps<readonly DirectoryEntry[]> {
    const [position = 0] = progress.positions;
    const name = progress.positions.size === 1 ? progress.pattern.literalAt(position) : undefined;
    if (name === undefined) return yield* this.#files.entriesOf(absolute);
    const kind = yield* this.#files.kindOf(this.#paths.join(absolute, name));
    return kind ? [{ name, kind }] : [];
  }

  /** Before version 26, Node leaves the whole directory at an entry where it has been. Then there is no advance. */
  #meet(place: Place, entry: DirectoryEntry, candidate: Candidate, path: string): Advance | undefined {
    const { exclude, withFileTypes } = this.#options;
    const { pattern, positions } = place.progress;
    const advance = new Advance(place.progress, candidate, place.isComplete);
    for (const position of positions) {
      const hasTried = (at: number): boolean => this.#agenda.hasTried(path, pattern, at);
      if (GLOB_VERSION < 26 && (hasTried(position) || hasTried(position + 1))) return undefined;
      const isGlobstar = pattern.isGlobstarAt(position);
      if (isGlobstar && advance.isHiddenFrom(position)) continue;
      if (isGlobstar && exclude?.(withFileTypes ? toDirent(entry, place.absolute, 'utf8') : entry.name)) continue;

      if (isGlobstar) advance.byGlobstar(position);
      else if (pattern.literalAt(position) === undefined) advance.byWildcard(position);
      else advance.byLiteral(position);
      if (advance.isMatch) this.#match(path);
      if (isGlobstar && candidate.isDirectory && pattern.literalAt(position + 1) === '..') {
        this.#climb(place, position + 1);
      }
    }
    return advance;
  }

  /** A `..` after a globstar, in a directory that has a subdirectory, leads both here and to the parent. */
  #climb({ path, progress }: Place, position: number): void {
    const { pattern, ancestors } = progress;
    for (const reached of [path, this.#paths.join(path, '..')]) {
      if (position === pattern.last) {
        if (this.#agenda.markTried(reached, progressAt(pattern, position))) this.#match(reached);
      } else if (!this.#agenda.hasJustFound(reached) && !this.#agenda.hasTried(reached, pattern, position + 1)) {
        this.#agenda.add(reached, progressAt(pattern, position + 1, ancestors));
      }
    }
  }

  *#plan(path: string, progress: Progress): Steps<void> {
    const { exclude, isExcluded, withFileTypes } = this.#options;
    const absolute = this.#absolute(path);
    if (isExcluded(path)) return;
    if (isExcluded(`${absolute}/`) && (yield* this.#files.kindOf(absolute)) === 'directory') return;
    // Node looks for this entry from the working directory, whatever `cwd` says.
    const subject = exclude && withFileTypes ? yield* this.#direntOf(path) : path;
    if (subject === undefined || !exclude?.(subject)) this.#agenda.add(path, progress);
  }

  #match(path: string): void {
    if (this.#matches.has(path) || !this.#depth.includes(path) || this.#options.isExcluded(this.#absolute(path)))
      return;
    this.#matches.add(path);
    this.#undelivered.push(path);
  }

  *#direntOf(path: string): Steps<Dirent | undefined> {
    const kind = yield* this.#files.kindOf(path);
    return kind && toDirent({ name: this.#paths.basename(path), kind }, this.#paths.dirname(path), 'utf8');
  }

  #absolute(path: string): string {
    return this.#context.resolve(this.#options.root, path);
  }
}
