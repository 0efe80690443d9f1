import { NODE } from '../../../runtime/node-version';
import { Failure } from '../../errors/failure';
import type { DirectoryEntry } from '../../provider/provider';
import type { Context } from '../context';
import { toDirent, type Dirent } from '../dirent';
import { io, type Steps } from '../forms';
import { DepthLimit } from './depth-limit';
import { checkGlobOptions, checkPatterns, type GlobOptions } from './glob-options';
import { parsePattern, type Pattern, type Rest } from './glob-pattern';

export type Match = string | Dirent;

type Kind = DirectoryEntry['kind'];

/** A path that the search has yet to look at, with all that may still match from there. */
interface Place {
  /** As results show it: relative to the root, unless the pattern is absolute. */
  readonly path: string;
  readonly rests: Map<Pattern, Rest[]>;
  /** The place that the walk came here from. */
  readonly from: Place | undefined;
  /** Known only under `followSymlinks`. */
  realPath?: string | undefined;
}

/** What looking at one place gives. */
interface Findings {
  readonly place: Place;
  readonly matches: Match[];
  readonly onward: Map<string, Place>;
  entries?: readonly DirectoryEntry[];
}

/**
 * Walks the tree depth first, and matches all patterns in one walk. What cannot be read counts as absent.
 *
 * Without `followSymlinks`, wildcards do not lead into links, but names that are spelt out do.
 */
export class GlobSearch {
  readonly #context: Context;
  readonly #options: GlobOptions;
  readonly #depth: DepthLimit;
  readonly #stack: Place[];
  readonly #reported = new Set<string>();
  /** `..` can lead back to a path. Each rest is tried there only once. */
  readonly #tried = new Map<string, Set<Rest>>();

  constructor(context: Context, patterns: unknown, options: unknown) {
    this.#context = context;
    this.#options = checkGlobOptions(context, options);
    this.#depth = new DepthLimit(context, this.#options);
    const rests = checkPatterns(patterns).flatMap((pattern) => parsePattern(context.platform, pattern));
    this.#stack = [{ path: '.', rests: new Map(rests.map((rest) => [rest.pattern, [rest]])), from: undefined }];
  }

  get isDone(): boolean {
    return this.#stack.length === 0;
  }

  /** Looks at the next place, and gives the new matches. */
  *step(): Steps<Match[]> {
    const place = this.#stack.pop()!;
    const { path } = place;
    const findings: Findings = { place, matches: [], onward: new Map() };
    const kind = yield* this.#kindOf(path, false);
    if (kind !== undefined && this.#isPruned(path, kind)) return [];
    const { followsLinks } = this.#options;
    const mayBeDirectory =
      kind !== undefined && (followsLinks ? yield* this.#isDirectory(path, kind) : kind !== 'file');
    const isLoop = mayBeDirectory && followsLinks && (yield* this.#closesLoop(place));
    const mayEnter = mayBeDirectory && this.#depth.allowsEntering(path);

    for (const [pattern, rests] of place.rests) {
      for (const rest of rests) {
        if (rest.kind === 'start')
          this.#plan(findings.onward, rest.text!, rest.next!, pattern.isDotted ? place : undefined);
        else if (matchesHere(rest, mayBeDirectory)) this.#reportPlace(findings, kind, rest);
        else if (rest.kind === 'literal' && mayEnter && !(isLoop && rest.next)) yield* this.#followName(findings, rest);
      }
      if (mayEnter && !isLoop) yield* this.#matchEntries(findings, rests);
    }
    for (const next of findings.onward.values()) this.#stack.push(next);
    return findings.matches;
  }

  #reportPlace(findings: Findings, kind: Kind | undefined, { text, pattern }: Rest): void {
    // A last `.` takes the separator off `../`.
    const path = text === '.' ? this.#join(findings.place.path, text) : findings.place.path;
    // As in Node, `./**` gives `.` even if `cwd` does not exist.
    if (kind || (pattern.isDotted && path === '.' && !this.#options.withFileTypes))
      this.#report(findings, path, kind ?? 'directory');
  }

  *#matchEntries(findings: Findings, rests: readonly Rest[]): Steps<void> {
    const wild = rests.filter(({ kind }) => kind === 'wildcard' || kind === 'globstar');
    if (wild.length === 0) return;
    findings.entries ??= (yield* this.#ask(findings.place.path, (system) => this.#context.provider.list(system))) ?? [];
    for (const entry of findings.entries) {
      for (const rest of wild) {
        if (rest.kind === 'globstar') yield* this.#matchAnyDepth(findings, entry, rest);
        else if (rest.matches(entry.name)) yield* this.#accept(findings, entry, rest.next);
      }
    }
  }

  /** A name that is spelt out needs no listing. */
  *#followName(findings: Findings, { text, next }: Rest): Steps<void> {
    const path = this.#join(findings.place.path, text!);
    if (next) return this.#plan(findings.onward, path, next, findings.place);
    const kind = yield* this.#kindOf(path, false);
    if (kind) this.#report(findings, path, kind);
  }

  /** Goes on from an entry that a name of the pattern has matched. */
  *#accept(findings: Findings, { name, kind }: DirectoryEntry, next: Rest | undefined): Steps<void> {
    const path = this.#join(findings.place.path, name);
    if (next === undefined) this.#report(findings, path, kind);
    else if (yield* this.#isDirectory(path, kind)) this.#plan(findings.onward, path, next, findings.place);
  }

  /** `**` either takes the entry, or stands for nothing and leaves the entry to the name after it. */
  *#matchAnyDepth(findings: Findings, entry: DirectoryEntry, globstar: Rest): Steps<void> {
    const { place, onward } = findings;
    const { next } = globstar;
    const isNamed = next !== undefined && next.kind !== 'globstar' && next.matches(entry.name);
    if (!isNamed && !globstar.matches(entry.name)) return;
    const { exclude, isExcluded, withFileTypes, root } = this.#options;
    const path = this.#join(place.path, entry.name);
    if (isExcluded(path)) return;
    if (exclude?.(withFileTypes ? toDirent(entry, this.#context.resolve(root, place.path), 'utf8') : entry.name))
      return;

    const isDirectory = yield* this.#isDirectory(path, entry.kind);
    if (isNamed) yield* this.#accept(findings, entry, next.next);
    const mayRetry = isDirectory || (entry.kind === 'link' && NODE.globRetriesInsideLinks);
    if (next && mayRetry && (isNamed || globstar.pattern.isDotted)) this.#plan(onward, path, next, place);
    if (isDirectory) this.#plan(onward, path, globstar, place);
    else if (next === undefined) this.#report(findings, path, entry.kind);

    if (next?.text !== '..' || !isDirectory) return;
    // No listing has `..`. It leads up from this entry, and from the place itself.
    for (const above of [place.path, this.#join(place.path, '..')]) {
      if (next.next) this.#plan(onward, above, next.next, undefined);
      else this.#report(findings, above, 'directory');
    }
  }

  #plan(places: Map<string, Place>, path: string, rest: Rest, from: Place | undefined): void {
    const tried = this.#tried.get(path) ?? new Set();
    if (tried.has(rest)) return;
    this.#tried.set(path, tried.add(rest));
    const place: Place = places.get(path) ?? { path, rests: new Map(), from };
    places.set(path, place);
    place.rests.set(rest.pattern, [...(place.rests.get(rest.pattern) ?? []), rest]);
  }

  #report({ matches }: Findings, path: string, kind: Kind): void {
    const { withFileTypes, isExcluded } = this.#options;
    if (this.#reported.has(path) || !this.#depth.includes(path) || isExcluded(path)) return;
    this.#reported.add(path);
    matches.push(withFileTypes ? this.#direntOf(path, kind) : path);
  }

  /** Whether `exclude` rules out a place and all below it. */
  #isPruned(path: string, kind: Kind): boolean {
    const { exclude, withFileTypes, isExcluded } = this.#options;
    if (isExcluded(path) || (kind === 'directory' && isExcluded(path, '/'))) return true;
    return path !== '.' && Boolean(exclude?.(withFileTypes ? this.#direntOf(path, kind) : path));
  }

  #direntOf(path: string, kind: Kind): Dirent {
    const { root } = this.#options;
    const { module } = this.#context.platform.paths;
    const isRelative = this.#context.form === 'sync' && !module.isAbsolute(path);
    const shown = isRelative ? module.join(root, path) : this.#context.resolve(root, path);
    return toDirent({ name: module.basename(shown), kind }, module.dirname(shown), 'utf8');
  }

  /** Whether links have led back to a directory that the walk has come through. */
  *#closesLoop(place: Place): Steps<boolean> {
    place.realPath = yield* this.#ask(place.path, (system) => this.#context.provider.realPath(system, true));
    for (let earlier = place.from; earlier; earlier = earlier.from) {
      if (earlier.realPath === place.realPath && earlier.path !== place.path) return true;
    }
    return false;
  }

  *#isDirectory(path: string, kind: Kind): Steps<boolean> {
    return (kind === 'link' && this.#options.followsLinks ? yield* this.#kindOf(path, true) : kind) === 'directory';
  }

  *#kindOf(path: string, follow: boolean): Steps<Kind | undefined> {
    return (yield* this.#ask(path, (system) => this.#context.provider.stat(system, follow)))?.kind;
  }

  *#ask<T>(path: string, primitive: (systemPath: string) => T | Failure): Steps<T | undefined> {
    const context = this.#context;
    const absolute = context.resolve(this.#options.root, path);
    if (absolute.includes('\0')) return undefined;
    const result = yield* io(context, () => primitive(context.toSystemPath(absolute)));
    return result instanceof Failure ? undefined : result;
  }

  #join(path: string, name: string): string {
    return this.#context.platform.paths.module.join(path, name);
  }
}

/** Whether a rest is satisfied by the path that it has come to, with no further name. */
function matchesHere({ kind, text, next }: Rest, mayBeDirectory: boolean): boolean {
  if (next === undefined && (kind === 'globstar' || text === '.')) return true;
  return mayBeDirectory && (kind === 'end' || (kind === 'globstar' && next?.kind === 'end'));
}
