import { IllegalArgumentException, ProviderMismatchException } from '../errors/exceptions';
import { Failure } from '../errors/failure';
import { illegalArgument, quote, requireInteger } from '../errors/illegal-argument';
import type { LinkOption, WatchEventKind } from './constants';
import type { Face } from './face';
import { followsLinks } from './options';
import type { WatchKey } from './watch/watch-key';
import { WatchService } from './watch/watch-service';

/** The `FileSystem` that a path belongs to. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- file-system.ts adds the members.
export interface OwningFileSystem {}

/**
 * An immutable path of one file system: a root or none, and names. Iterating gives the names.
 * Only `toAbsolutePath`, `toRealPath`, `toUri` and `register` look at the file system.
 */
export class Path implements Iterable<Path> {
  /**
   * This and the next are the only own properties, so that deep equality in a test agrees with `equals`.
   * @internal
   */
  readonly key: string;
  /** @internal */
  readonly fileSystem: string;

  readonly #face: Face;
  readonly #text: string;
  #split: readonly string[] | undefined;
  #isYielded = false;

  /**
   * @param text In display form, and spelt as `PathType.format` spells it.
   * @internal
   */
  constructor(face: Face, text: string) {
    const { pathEqualityUsesCanonicalForm, names } = face.configuration;
    this.key = pathEqualityUsesCanonicalForm ? names.canonical(text) : text;
    this.fileSystem = face.host.name;
    this.#face = face;
    this.#text = text;
  }

  /**
   * Checks that a caller gave a path, and returns its file system's face.
   * @internal
   */
  static faceOf(this: void, path: unknown): Face {
    if (path instanceof Path) return path.#face;
    throw illegalArgument('The path', 'a Path, which fileSystem.getPath() makes from a string', path);
  }

  /** The file system that made this path. */
  getFileSystem(): OwningFileSystem {
    return this.#face.host.fileSystem;
  }

  /** Whether it needs nothing from the working directory. On Windows, `\a` and `C:a` have roots but are not absolute. */
  isAbsolute(): boolean {
    return this.#face.pathType.isAbsoluteRoot(this.#root);
  }

  /** The root alone, or `null` if there is none. */
  getRoot(): Path | null {
    const root = this.#root;
    return root === '' ? null : this.#with(root);
  }

  /** The last name, or `null` for a root. */
  getFileName(): Path | null {
    const start = this.#lastNameStart();
    if (start === 0) return this;
    return start === this.#text.length ? null : this.#with(this.#text.slice(start));
  }

  /** All but the last name, or `null` if that leaves nothing or there is no name. */
  getParent(): Path | null {
    const start = this.#lastNameStart();
    if (start === 0 || start === this.#text.length) return null;
    return this.#with(this.#text.slice(0, Math.max(this.#root.length, start - 1)));
  }

  /** How many names it has. A root has none, and the empty path has one. */
  getNameCount(): number {
    return this.#names.length;
  }

  /** One name. That nearest the root has index 0. */
  getName(index: number): Path {
    return this.subpath(index, index + 1);
  }

  /** The relative path of the names from `beginIndex` up to, but not including, `endIndex`. */
  subpath(beginIndex: number, endIndex: number): Path {
    const names = this.#names;
    if (names.length === 0) throw new IllegalArgumentException(`The root ${this.#text} has no names.`);
    requireInteger('The index of a name', beginIndex, 0, names.length - 1);
    requireInteger('endIndex', endIndex, beginIndex + 1, names.length);
    return this.#join('', names.slice(beginIndex, endIndex));
  }

  /** Whether it has the root of `other` and starts with all its names. A path of another file system never fits. */
  startsWith(other: Path | string): boolean {
    const start = this.#toPath(other);
    if (start.#face !== this.#face || !this.#isSameName(this.#root, start.#root)) return false;
    return this.#countShared(this.#names, start.#names) === start.#names.length;
  }

  /** Whether it ends with all the names of `other` or, if `other` has a root, equals it. */
  endsWith(other: Path | string): boolean {
    const end = this.#toPath(other);
    if (end.#face !== this.#face || end.#root !== '') return this.equals(end);
    return this.#countShared(this.#names.slice(-end.#names.length), end.#names) === end.#names.length;
  }

  /** Removes each `.`, and each `..` together with the name before it. It does not look for links. */
  normalize(): Path {
    const { ups, downs } = this.#route();
    return this.#join(this.#root, ups === 0 ? downs : [...new Array<string>(ups).fill('..'), ...downs]);
  }

  /** `other` as seen from this directory: `other` itself if it is absolute. Further paths are resolved in turn. */
  resolve(other: Path | string, ...more: (Path | string)[]): Path {
    let path = this.#resolve(this.#toOwnPath(other));
    for (const each of more) path = path.#resolve(this.#toOwnPath(each));
    return path;
  }

  /** `other` as seen from this path's parent. */
  resolveSibling(other: Path | string): Path {
    const sibling = this.#toOwnPath(other);
    return this.getParent()?.resolve(sibling) ?? sibling;
  }

  /** The path that leads from this one to `other`. Both must have the same root, or none. */
  relativize(other: Path | string): Path {
    const target = this.#toOwnPath(other);
    const refusal = (why: string): Error =>
      new IllegalArgumentException(
        `No relative path leads from ${quote(this.#text)} to ${quote(target.#text)}: ${why}.`,
      );
    if (!this.#isSameName(this.#root, target.#root)) throw refusal('their roots differ');
    if (this.#text === '') return target;

    const [from, to] = [this.#route(), target.#route()];
    if (from.ups > to.ups) throw refusal('the name to come back by is not known');
    const shared = from.ups === to.ups ? this.#countShared(from.downs, to.downs) : 0;
    const ups = from.downs.length - shared + to.ups - from.ups;
    return this.#join('', [...new Array<string>(ups).fill('..'), ...to.downs.slice(shared)]);
  }

  /** Resolved against the working directory, and not normalized. */
  toAbsolutePath(): Path {
    if (this.isAbsolute()) return this;
    const { pathType, workingDirectory } = this.#face;
    const root = this.#root;
    const drive = root === '' || root === pathType.separator ? undefined : root + pathType.separator;
    return this.#face.adopt(workingDirectory(drive)).#resolve(this);
  }

  /** The absolute path of an existing file as it is stored, with no `.`, `..` or, unless they are kept, links. */
  toRealPath(...options: LinkOption[]): Path {
    const face = this.#face;
    const real = (path: Path, follow: boolean): Path =>
      face.adopt(face.check(face.provider.realPath(face.locate(path), follow), 'realpath', this));
    if (followsLinks(options)) return real(this, true);

    const absolute = face.adopt(face.locate(this)).toAbsolutePath();
    const names = absolute.#names.filter((name) => name !== '.');
    const prefix = (count: number): Path => this.#join(absolute.#root, names.slice(0, count));
    // A name and a `..` after it cancel out, unless that name is a link: `link/..` is above the link's target.
    for (let up = names.indexOf('..'); up >= 0; up = names.indexOf('..', up)) {
      if (up === 0) names.shift();
      else if (names[up - 1] === '..' || face.stat(prefix(up), false).kind === 'link') up++;
      else names.splice(--up, 2);
    }
    const stored = names.map((name, at) => {
      const last = real(prefix(at + 1), false).#names.at(-1);
      return name === '..' ? name : (last ?? name);
    });
    return this.#join(real(prefix(0), false).#text, stored);
  }

  /** `heapfs://name/absolute/path`, with a slash at the end for a directory. Text, since a `URL` would drop `..`. */
  toUri(): string {
    const face = this.#face;
    const uri = face.host.address.toUri(this.toAbsolutePath().#text);
    const attributes = face.provider.stat(face.locate(this), true);
    return uri.endsWith('/') || uri.includes('?') || attributes instanceof Failure || attributes.kind !== 'directory'
      ? uri
      : `${uri}/`;
  }

  /** Has `watcher` report these kinds of change to this directory's entries. A second call replaces the kinds. */
  register(watcher: WatchService, ...kinds: (WatchEventKind | readonly WatchEventKind[])[]): WatchKey {
    if (watcher instanceof WatchService) return watcher.register(this.#face, this, kinds.flat());
    throw illegalArgument('watcher', 'a result of fileSystem.newWatchService()', watcher);
  }

  /** Negative, zero or positive as this path sorts before, with or after `other`. */
  compareTo(other: Path | string): number {
    const path = this.#toPath(other);
    if (this.fileSystem !== path.fileSystem) return this.fileSystem < path.fileSystem ? -1 : 1;
    return this.key === path.key ? 0 : this.#face.platform.presentation.compareNames(this.key, path.key);
  }

  /** Whether `other` is the same path of the same file system. It is not normalized first. */
  equals(other: unknown): boolean {
    if (typeof other !== 'string') return other instanceof Path && other.#face === this.#face && other.key === this.key;
    return this.equals(this.#face.adopt(other));
  }

  /** The names, each as a path. */
  *[Symbol.iterator](): Iterator<Path> {
    for (const name of this.#names) {
      const path = new Path(this.#face, name);
      path.#isYielded = true;
      // Deep equality in Jest and Vitest iterates what it is given, then what that gives, and so on. This ends it.
      if (this.#isYielded) Object.defineProperty(path, Symbol.iterator, { value: undefined });
      yield path;
    }
  }

  /** The path as text, with the file system's main separator. */
  toString(): string {
    return this.#text;
  }

  /** The same as `toString`. */
  toJSON(): string {
    return this.#text;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Path(${this.#text})`;
  }

  /**
   * The entry of this directory with a name that the provider gave.
   * @internal
   */
  child(name: string): Path {
    return new Path(this.#face, this.#face.pathType.childOf(this.#text, name));
  }

  get #root(): string {
    return this.#face.pathType.rootOf(this.#text);
  }

  get #names(): readonly string[] {
    return (this.#split ??= this.#text === '' ? [''] : this.#face.pathType.split(this.#text).names);
  }

  /** Where the path leads, as text: so many levels up, then down these names. Nothing lies above a root. */
  #route(): { ups: number; downs: string[] } {
    const downs: string[] = [];
    // Read from the end, each `..` cancels the next name that is met.
    let ups = 0;
    for (const name of this.#names.toReversed()) {
      if (name === '..') ups++;
      else if (name === '.' || name === '') continue;
      else if (ups > 0) ups--;
      else downs.push(name);
    }
    const startsAtRoot = this.isAbsolute() || this.#root === this.#face.pathType.separator;
    return { ups: startsAtRoot ? 0 : ups, downs: downs.reverse() };
  }

  #lastNameStart(): number {
    return Math.max(this.#root.length, this.#text.lastIndexOf(this.#face.pathType.separator) + 1);
  }

  #with(text: string): Path {
    return text === this.#text ? this : new Path(this.#face, text);
  }

  #join(root: string, names: readonly string[]): Path {
    return this.#with(this.#face.pathType.format(root, names));
  }

  #resolve(other: Path): Path {
    const root = other.#root;
    if (root === '') return other.#text === '' ? this : this.child(other.#text);
    if (other.isAbsolute()) return other;

    // Half a root: `\a` takes this path's drive, and `C:a` takes its directory if that is on `C:`.
    const { separator } = this.#face.pathType;
    const own = this.#root;
    const drive = own.endsWith(separator) ? own.slice(0, -1) : own;
    if (root === separator) return this.#with(drive + other.#text);
    if (!this.isAbsolute() || !this.#isSameName(drive, root)) return other;
    return root === other.#text ? this : this.child(other.#text.slice(root.length));
  }

  #isSameName(a: string, b: string): boolean {
    const { canonical } = this.#face.configuration.names;
    return a === b || canonical(a) === canonical(b);
  }

  /** How many names the two lists share from their start. */
  #countShared(a: readonly string[], b: readonly string[]): number {
    const index = a.findIndex((name, at) => b[at] === undefined || !this.#isSameName(name, b[at]));
    return index < 0 ? a.length : index;
  }

  #toPath(other: Path | string): Path {
    if (typeof other === 'string') return this.#face.parse(other);
    if (other instanceof Path) return other;
    throw illegalArgument('The other path', 'a Path or a string', other);
  }

  #toOwnPath(other: Path | string): Path {
    const path = this.#toPath(other);
    if (path.#face === this.#face) return path;
    throw new ProviderMismatchException(
      `${quote(path.#text)} is a path of the file system ${path.fileSystem}, not of ${this.fileSystem}. Pass it as a string.`,
    );
  }
}

/** @internal */
export const faceOf = Path.faceOf;

/** A second path for an operation on `path`. A string is read by the file system of `path`. */
export function secondPath(path: Path, other: Path | string): Path {
  if (typeof other === 'string') return faceOf(path).parse(other);
  faceOf(other);
  return other;
}

/** As `secondPath`, but a path of another file system is refused. */
export function ownPath(face: Face, path: Path | string): Path {
  return new Path(face, '').resolve(path);
}
