import type { Configuration } from '../../engine/config/configuration';
import { Random } from '../../engine/config/random';
import { Failure } from '../../engine/errors/failure';
import { FileSystemException } from '../../engine/errors/io-exceptions';

import { EXECUTE, type User } from '../../engine/platform/permissions';
import type { Platform } from '../../engine/platform/platform';
import type {
  AttributeChanges,
  Attributes,
  DirectoryEntry,
  OpenFile,
  OpenOptions,
  Outcome,
  Provider,
  Space,
  Subscription,
} from '../../engine/provider/provider';
import { once } from '../../engine/provider/waiting';
import type { Content, ContentRequest } from './content';
import { storeConfiguration, storePlatform } from './store-defaults';
import { attributesOf, MODES, type StoreEntry } from './store-entry';
import { StoreFile, type Name } from './store-file';
import { isEntry, PENDING, StoreNames, type Sighting } from './store-names';

/**
 * A provider for a store that keeps files and directories under plain paths, such as a database or a server. It
 * makes a kernel's checks, so a subclass only does as it is told: each of its methods gets an absolute path without
 * `.`, `..` or a trailing separator, whose parent is a directory if the method creates something.
 *
 * What is written reaches the store when the file is synced or closed. There are no links, permissions or watchers.
 */
export abstract class StoreProvider implements Provider {
  readonly storeIdentity: object = this;
  readonly random: Random;
  readonly user: User;
  readonly #names: StoreNames;
  #isOpen = true;

  constructor(
    readonly configuration: Configuration = storeConfiguration(),
    readonly platform: Platform = storePlatform,
  ) {
    // A store outlives the process and is shared with others, so its temporary names must not repeat.
    this.random = Random.fromSeed(Math.floor(Math.random() * Number.MAX_SAFE_INTEGER));
    this.user = configuration.user;
    this.#names = new StoreNames(this, (path) => this.entryAt(path));
  }

  /** What is at `path`, or `Failure.notFound`. */
  protected abstract entryAt(path: string): StoreEntry | Failure;
  /** A directory's entries by name, in any order. For any other path: none, or `Failure.notFound`. */
  protected abstract entriesIn(path: string): Iterable<readonly [string, StoreEntry]> | Failure;
  /** The bytes of a file, which may not exist yet. `BufferedContent` suits a store of whole files. */
  protected abstract openContent(file: ContentRequest): Content | Failure;
  /** Creates an empty file or directory. A store that others use too gives `Failure.exists` if one was quicker. */
  protected abstract create(path: string, kind: StoreEntry['kind']): Outcome;
  /** Removes a file or an empty directory. */
  protected abstract remove(path: string, kind: StoreEntry['kind']): Outcome;

  /** Moves a file or a tree in one step, over a file or an empty directory if there is one. */
  protected move?(from: string, to: string, kind: StoreEntry['kind']): Outcome;
  /** Copies a file within the store. Without it, the bytes are read and written. */
  protected copy?(from: string, to: string, replace: boolean): Outcome;
  /** Sets times, or attributes of the configuration's own views. */
  protected update?(path: string, changes: AttributeChanges): Outcome;
  /** Lets go of the store, after the open files have been saved. */
  protected disconnect?(): void;

  /** Whether a directory has no entries. Override it if the store can tell that without listing them all. */
  protected isEmpty(path: string): boolean | Failure {
    const entries = this.entriesIn(path);
    return entries instanceof Failure ? entries : [...entries].length === 0;
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  stat(path: string): Attributes | Failure {
    const found = this.#names.find(path);
    return found instanceof Failure ? found : attributesOf(found.path, found.entry, this.user);
  }

  access(path: string, wanted: number): Outcome {
    const found = this.#names.find(path);
    if (found instanceof Failure) return found;
    return wanted & EXECUTE && found.entry.kind === 'file' ? Failure.accessDenied : undefined;
  }

  change(path: string, changes: AttributeChanges): Outcome {
    const found = this.#names.find(path);
    if (found instanceof Failure) return found;
    // Tools that copy a file give it the mode and owner of the original, which are the same for all.
    const { mode = MODES[found.entry.kind], owner, ...rest } = changes;
    const { uid = this.user.uid, gid = this.user.gid } = owner ?? {};
    if (mode !== MODES[found.entry.kind] || uid !== this.user.uid || gid !== this.user.gid) {
      return lacks('has no permissions or owners');
    }
    if (Object.values(rest).every((value) => value === undefined)) return undefined;
    return this.update ? this.update(found.path, rest) : lacks('cannot set attributes');
  }

  open(path: string, options: OpenOptions): OpenFile | Failure {
    const place = this.#names.look(path);
    if (place instanceof Failure) return place;
    const isNew = place.entry === undefined;
    // An exclusive file is often a lock, so it cannot wait until it is closed.
    const refusal =
      checkOpening(place, options) ?? (isNew && options.exclusive ? this.create(place.path, 'file') : undefined);
    if (refusal) return refusal;

    const entry = place.entry ?? { kind: 'file', modified: this.configuration.fileTimeSource() };
    const name: Name = { path: place.path, state: isNew && !options.exclusive ? 'pending' : 'stored' };
    const request = {
      get path() {
        return name.path;
      },
      initialSize: options.truncate ? 0 : (entry.size ?? 0),
      options,
    };
    const content = entry.kind === 'file' ? this.openContent(request) : undefined;
    if (content instanceof Failure) return content;
    return new StoreFile(this, this.#names.openFiles, name, entry, options, content);
  }

  list(path: string): readonly DirectoryEntry[] | Failure {
    const place = this.#names.locate(path);
    if (place instanceof Failure) return place;
    const pending = this.#names.pendingIn(place.path);
    const stored = this.entriesIn(place.path);
    if (stored instanceof Failure && stored.reason !== 'notFound') return stored;
    const entries = new Map([...pending, ...(stored instanceof Failure ? [] : stored)]);
    if (entries.size === 0) return this.#checkDirectory(path) ?? [];

    const { pathType } = this.configuration;
    return [...entries]
      .sort(([a], [b]) => this.platform.presentation.compareNames(a, b))
      .map(([name, entry]) => ({
        name,
        kind: entry.kind,
        attributes: attributesOf(pathType.childOf(place.path, name), entry, this.user),
      }));
  }

  createDirectory(path: string): Outcome {
    const place = this.#names.look(path);
    if (place instanceof Failure) return place;
    return place.entry ? Failure.exists : this.create(place.path, 'directory');
  }

  createSymbolicLink(): Outcome {
    return this.#whileOpen(lacks('has no links'));
  }

  createLink(): Outcome {
    return this.createSymbolicLink();
  }

  readSymbolicLink(path: string): Failure {
    return this.access(path, 0) ?? Failure.notLink;
  }

  realPath(path: string): string | Failure {
    const found = this.#names.find(path);
    return found instanceof Failure ? found : found.path;
  }

  unlink(path: string): Outcome {
    const found = this.#names.find(path);
    if (found instanceof Failure) return found;
    if (found.entry.kind === 'directory') return Failure.isDirectory;
    const open = this.#names.openUnder(found.path);
    const failure = this.remove(found.path, 'file');
    const wasPending = failure?.reason === 'notFound' && open.some(({ name }) => name.state === 'pending');
    if (failure && !wasPending) return failure;
    for (const { name } of open) name.state = 'gone';
    return undefined;
  }

  removeDirectory(path: string): Outcome {
    const found = this.#names.find(path);
    if (found instanceof Failure) return found;
    if (found.entry.kind === 'file') return Failure.notDirectory;
    if (found.name === '') return Failure.isRoot;
    if (!isEntry(found)) return found.name === '.' ? Failure.isDotEntry : Failure.notEmpty;
    return this.#checkEmpty(found.path) ?? this.remove(found.path, 'directory');
  }

  rename(from: string, to: string): Outcome {
    const source = this.#names.look(from);
    if (source instanceof Failure) return source;
    const target = this.#names.look(to);
    if (target instanceof Failure) return target;
    if (source.name === '' || target.name === '') return Failure.isRoot;
    if (!isEntry(source) || !isEntry(target)) return Failure.isDotEntry;
    if (source.entry === undefined) return Failure.notFound;
    const { kind } = source.entry;
    const refusal = this.#checkMove(source, target, kind);
    if (refusal || source.path === target.path) return refusal;
    if (!this.move) return lacks('cannot move a file in one step');

    const moved = this.#names.openUnder(source.path);
    const replaced = this.#names.openUnder(target.path);
    const failure = saveAll(moved) ?? this.move(source.path, target.path, kind);
    if (failure) return failure;
    for (const { name } of replaced) name.state = 'gone';
    for (const { name } of moved) name.path = target.path + name.path.slice(source.path.length);
    return undefined;
  }

  copyFile(from: string, to: string, replace: boolean): Outcome {
    if (!this.copy) return Failure.unsupported;
    const source = this.#names.find(from);
    if (source instanceof Failure) return source;
    const target = this.#names.look(to);
    if (target instanceof Failure) return target;
    if (target.entry && !replace) return Failure.exists;
    const kinds = [source.entry.kind, target.entry?.kind];
    if (kinds.includes('directory') || target.hasTrailingSeparator) return Failure.isDirectory;
    if (source.path === target.path) return undefined;
    // The store cannot copy a file that it does not have yet.
    return source.entry === PENDING ? Failure.unsupported : this.copy(source.path, target.path, replace);
  }

  space(path: string): Space | Failure {
    return this.access(path, 0) ?? lacks('does not tell its size');
  }

  watch(): Subscription | Failure {
    return this.#whileOpen(lacks('does not report changes'));
  }

  workingDirectory(): string | Failure {
    return this.#isOpen ? this.#names.workingDirectory : Failure.closed;
  }

  changeDirectory(path: string): Outcome {
    const found = this.#names.find(path);
    if (found instanceof Failure) return found;
    if (found.entry.kind === 'file') return Failure.notDirectory;
    this.#names.workingDirectory = found.path;
    return undefined;
  }

  close(): void {
    if (!this.#isOpen) return;
    let loss: Error | undefined;
    for (const file of [...this.#names.openFiles]) {
      const failure = file.save();
      file.abandon();
      if (!failure) continue;
      const reason = `It was still open, and could not be saved: ${failure.detail ?? failure.reason}`;
      loss ??= new FileSystemException(file.name.path, null, reason, this.platform.errors.codeOf('close', failure));
    }
    this.#isOpen = false;
    this.disconnect?.();
    if (loss) throw loss;
  }

  #whileOpen(failure: Failure): Failure {
    return this.#isOpen ? failure : Failure.closed;
  }

  #checkDirectory(path: string): Outcome {
    const found = this.#names.find(path);
    if (found instanceof Failure) return found;
    return found.entry.kind === 'directory' ? undefined : Failure.notDirectory;
  }

  #checkEmpty(directory: string): Outcome {
    const isEmpty = this.#names.pendingIn(directory).length === 0 && this.isEmpty(directory);
    if (isEmpty instanceof Failure) return isEmpty;
    return isEmpty ? undefined : Failure.notEmpty;
  }

  #checkMove(source: Sighting, target: Sighting, kind: StoreEntry['kind']): Outcome {
    if (this.#names.isWithin(target.path, source.path)) return Failure.intoItself;
    if (this.#names.isWithin(source.path, target.path)) return Failure.notEmpty;
    if (kind === 'file' && (source.hasTrailingSeparator || target.hasTrailingSeparator)) return Failure.notDirectory;
    if (target.entry === undefined || target.path === source.path) return undefined;
    if (target.entry.kind !== kind) return kind === 'file' ? Failure.isDirectory : Failure.notDirectory;
    return kind === 'file' ? undefined : this.#checkEmpty(target.path);
  }
}

function checkOpening(place: Sighting, options: OpenOptions): Outcome {
  const { entry, hasTrailingSeparator } = place;
  if (options.create && hasTrailingSeparator && isEntry(place)) return Failure.isDirectory;
  if (entry === undefined) return options.create ? undefined : Failure.notFound;
  if (options.create && options.exclusive) return Failure.exists;
  if (entry.kind === 'directory') return storePlatform.rules.opensDirectory(options) ? undefined : Failure.isDirectory;
  return options.directory || hasTrailingSeparator ? Failure.notDirectory : undefined;
}

function saveAll(files: readonly StoreFile[]): Outcome {
  for (const file of files) {
    const failure = once('saved', () => file.save());
    if (failure) return failure;
  }
  return undefined;
}

function lacks(what: string): Failure {
  return Failure.unsupported.because(`This store ${what}`);
}
