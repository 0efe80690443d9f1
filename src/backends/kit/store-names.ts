import { Failure } from '../../engine/errors/failure';
import type { PathType } from '../../engine/path/path-type';
import type { Provider } from '../../engine/provider/provider';
import { once } from '../../engine/provider/waiting';
import type { StoreEntry } from './store-entry';
import type { StoreFile } from './store-file';

/** Where a caller's path leads. */
interface Place {
  /** Absolute and normalized. */
  readonly path: string;
  /** The last name as the caller wrote it, which may be `.` or `..`. It is empty for a root. */
  readonly name: string;
  readonly hasTrailingSeparator: boolean;
}

/** A place with what is there. `entry` is `undefined` for a free name in a directory that exists. */
export interface Sighting extends Place {
  readonly entry: StoreEntry | undefined;
}

interface Finding extends Place {
  readonly entry: StoreEntry;
}

/** A new file that is open, and that the store does not have yet. */
export const PENDING: StoreEntry = { kind: 'file' };

/** Looks paths up in a store as a kernel would. A new file that is still open counts, although the store lacks it. */
export class StoreNames {
  readonly openFiles = new Set<StoreFile>();
  workingDirectory: string;
  readonly #pathType: PathType;
  readonly #provider: Provider;
  readonly #entryAt: (path: string) => StoreEntry | Failure;

  constructor(provider: Provider, entryAt: (path: string) => StoreEntry | Failure) {
    this.#provider = provider;
    this.#entryAt = entryAt;
    this.workingDirectory = provider.configuration.workingDirectory;
    this.#pathType = provider.configuration.pathType;
  }

  /** Asks the store only about what comes before a `.` or `..`, which must be a directory. */
  locate(text: string): Place | Failure {
    const pathType = this.#pathType;
    const provider = this.#provider;
    const { limits } = provider.platform;
    if (!provider.isOpen) return Failure.closed;
    if (text === '') return Failure.notFound;
    if (limits.isPathTooLong(text)) return Failure.pathTooLong;

    const given = pathType.split(text);
    const start = pathType.split(once('start', () => this.workingDirectory));
    const root = pathType.isAbsoluteRoot(given.root ?? '') ? given.root : start.root;
    if (!provider.configuration.roots.includes(root ?? '')) return Failure.notFound;
    const names = given.root === null ? [...start.names] : [];
    let isKnownDirectory = true;
    for (const name of given.names) {
      const isDots = name === '.' || name === '..';
      if (!isDots) {
        const refusal = limits.checkName(name);
        if (refusal) return refusal;
        names.push(name);
      } else if (!isKnownDirectory) {
        const entry = this.#lookAt(pathType.format(root, names)) ?? Failure.notFound;
        if (entry instanceof Failure) return entry;
        if (entry.kind !== 'directory') return Failure.parentNotDirectory;
      }
      if (name === '..') names.pop();
      isKnownDirectory = isDots;
    }
    const hasTrailingSeparator = text.endsWith(pathType.separator);
    return { path: pathType.format(root, names), name: given.names.at(-1) ?? '', hasTrailingSeparator };
  }

  /** For an operation that may create the last name. */
  look(text: string): Sighting | Failure {
    const place = this.locate(text);
    if (place instanceof Failure) return place;
    const entry = this.#lookAt(place.path);
    return entry instanceof Failure ? entry : { ...place, entry };
  }

  /** For an operation on something that exists. */
  find(text: string): Finding | Failure {
    const sighting = this.look(text);
    if (sighting instanceof Failure) return sighting;
    const { entry } = sighting;
    if (entry === undefined) return Failure.notFound;
    return entry.kind === 'file' && sighting.hasTrailingSeparator ? Failure.notDirectory : { ...sighting, entry };
  }

  /** The open files at `path` and below it. */
  openUnder(path: string): StoreFile[] {
    const isUnder = ({ name }: StoreFile): boolean =>
      name.state !== 'gone' && (name.path === path || this.isWithin(name.path, path));
    return once('open files', () => [...this.openFiles].filter(isUnder));
  }

  /** The entries of a directory that the store does not have yet. */
  pendingIn(directory: string): [string, StoreEntry][] {
    const start = this.#pathType.childOf(directory, '').length;
    return once('pending', () =>
      this.openUnder(directory)
        .filter(({ name }) => name.state === 'pending' && this.#parentOf(name.path) === directory)
        .map(({ name }) => [name.path.slice(start), PENDING]),
    );
  }

  isWithin(path: string, directory: string): boolean {
    return path.startsWith(this.#pathType.childOf(directory, ''));
  }

  #lookAt(path: string): StoreEntry | undefined | Failure {
    const entry = this.#visibleAt(path);
    if (entry !== undefined) return entry;
    const parent = this.#parentOf(path);
    if (parent === undefined) return Failure.notFound;
    // A store tells only that a path is missing. The nearest thing above it tells why.
    const ancestor = this.#nearestFrom(parent);
    if (ancestor instanceof Failure) return ancestor;
    return ancestor === parent ? undefined : Failure.notFound;
  }

  /** The first of `path` and those above it that exists, which must be a directory. A root is taken on trust. */
  #nearestFrom(path: string): string | Failure {
    for (let parent = this.#parentOf(path); parent !== undefined; parent = this.#parentOf(path)) {
      const entry = this.#visibleAt(path);
      if (entry instanceof Failure) return entry;
      if (entry) return entry.kind === 'directory' ? path : Failure.parentNotDirectory;
      path = parent;
    }
    return path;
  }

  #visibleAt(path: string): StoreEntry | undefined | Failure {
    const isPending = once('is pending', () =>
      this.openUnder(path).some(({ name }) => name.path === path && name.state === 'pending'),
    );
    const entry = this.#entryAt(path);
    if (!(entry instanceof Failure) || entry.reason !== 'notFound') return entry;
    return isPending ? PENDING : undefined;
  }

  #parentOf(path: string): string | undefined {
    const rootLength = this.#pathType.rootOf(path).length;
    if (path.length === rootLength) return undefined;
    return path.slice(0, Math.max(rootLength, path.lastIndexOf(this.#pathType.separator)));
  }
}

/** Whether the path ends in the name of a directory entry, and not in a root, `.` or `..`. */
export function isEntry({ name }: Place): boolean {
  return name !== '' && name !== '.' && name !== '..';
}
