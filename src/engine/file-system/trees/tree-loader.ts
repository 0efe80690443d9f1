import { Buffer } from '../../../runtime/bytes';
import { IllegalArgumentException } from '../../errors/exceptions';
import { Failure } from '../../errors/failure';
import { illegalArgument, quote } from '../../errors/illegal-argument';
import { bytesOf } from '../../node/arguments/bytes';
import type { Context } from '../../node/context';
import { createSymbolicLink } from '../../node/operations/names';
import { PathType } from '../../path/path-type';
import { abandon, openOptions, type AttributeChanges, type Provider } from '../../provider/provider';
import {
  isContent,
  isSpec,
  isTree,
  type EntryOptions,
  type EntrySpec,
  type FileContent,
  type FileTree,
  type RealEntry,
} from './file-tree';
import type { FileSystem } from '../file-system';

const CREATE_NEW = openOptions({ write: true, create: true, exclusive: true });
const REPLACE = openOptions({ write: true, create: true, truncate: true });
const ALLOWED = 'text, bytes, an object of files, null, file(), directory() or symlink()';
const FOR_JSON = 'An object makes a directory. For a JSON file, use JSON.stringify().';

/** An entry of the tree, with the way to it for error messages. */
interface Item {
  readonly parent: Item | undefined;
  readonly key: string;
  readonly value: unknown;
  readonly path: string;
}

/** Creates the entries of one file tree. It stops at the first mistake, and leaves undoing to its caller. */
export class TreeLoader {
  readonly #provider: Provider;
  /** The directories that are known to exist, by path. */
  readonly #directories = new Set<string>();
  /** The files made so far. They move to `realPaths` only when a name turns out to be taken. */
  readonly #files: Item[] = [];
  readonly #realPaths = new Map<unknown, Item>();
  readonly #trees = new Set<FileTree>();
  readonly #links: [Item, EntrySpec & { kind: 'symlink' }][] = [];
  readonly #attributes: [Item, EntryOptions & Pick<EntrySpec, 'kind'>][] = [];
  readonly #context: Context;
  readonly #fileSystem: FileSystem;
  readonly #privileged: (action: () => void) => void;

  /** @param privileged Runs what the user may not be allowed to do: giving files away, and making links. */
  constructor(context: Context, fileSystem: FileSystem, privileged: (action: () => void) => void) {
    this.#context = context;
    this.#fileSystem = fileSystem;
    this.#privileged = privileged;
    this.#provider = context.provider;
  }

  /** @param start Where relative keys start, if not at the working directory. */
  load(tree: FileTree, start: string | undefined): void {
    if (!isTree(tree)) throw illegalArgument('files', 'a plain object of files by path', tree);
    const pending = this.#itemsOf(undefined, start, tree);
    for (let item = pending.pop(); item; item = pending.pop()) {
      const children = this.#create(item);
      if (children) for (const child of this.#itemsOf(item, item.path, children)) pending.push(child);
    }
    // Links come last, since their type depends on their targets. Attributes come after them, since a directory
    // may be closed by its mode, and its times move while it is filled.
    const createLinks = (): void =>
      this.#links.forEach(([item, { target, type }]) => this.#createLink(item, target, type));
    if (this.#provider.configuration.hasSymbolicLinkPrivilege) createLinks();
    else this.#privileged(createLinks);
    if (this.#attributes.length === 0) return;
    this.#privileged(() => {
      for (const [item, options] of this.#attributes)
        this.#check(item, this.#provider.change(item.path, toChanges(options), options.kind === 'directory'));
    });
  }

  /** In reverse, to be popped. */
  #itemsOf(parent: Item | undefined, directory: string | undefined, tree: FileTree): Item[] {
    const { pathType } = this.#provider.configuration;
    this.#refuseCircle(parent, tree);
    return Object.keys(tree)
      .map((key) => {
        const item = { parent, key, value: tree[key], path: '' };
        if (key === '' || key.includes('\0'))
          throw this.#mistake(item, 'a key must be a path: not empty, and without NUL.');
        const relative = pathType.withMainSeparator((parent ? key : this.#fromWindows(item)).toWellFormed());
        const hasRoot = pathType.rootOf(relative) !== '';
        if (parent && hasRoot) throw this.#mistake(item, 'only a key at the top may be an absolute path.');
        item.path = this.#context.toSystemPath(
          directory && !hasRoot ? pathType.childOf(directory, relative) : relative,
        );
        return item;
      })
      .reverse();
  }

  /** One object may serve under several keys, but not under itself. */
  #refuseCircle(item: Item | undefined, tree: FileTree): void {
    const isRepeated = this.#trees.has(tree);
    this.#trees.add(tree);
    if (!item || !isRepeated) return;
    let above = item.parent;
    while (above && above.value !== item.value) above = above.parent;
    if (above) throw this.#mistake(item, `it is the same object as ${this.#nameOf(above)}, so it contains itself.`);
  }

  /** A key from the `toJSON()` of a Windows file system means the same names from the root here. */
  #fromWindows(item: Item): string {
    const { key } = item;
    if (this.#provider.configuration.pathType !== PathType.unix() || !/^[a-z]:\\/i.test(key)) return key;
    if (/^c/i.test(key)) return key.slice(2).replaceAll('\\', '/');
    throw this.#mistake(item, 'this is a Windows path, and here only the drive C: has a meaning, which is the root.');
  }

  /** Returns what belongs inside it. */
  #create(item: Item): FileTree | undefined {
    const { key, value } = item;
    const { pathType } = this.#provider.configuration;
    const spec = isSpec(value) ? value : undefined;
    const endsInSeparator = pathType.withMainSeparator(key).endsWith(pathType.separator);
    if (spec?.kind === 'real') return void this.#mount(item, spec);
    if (spec) this.#attributes.push([item, spec]);

    if (value === null || isTree(value) || spec?.kind === 'directory' || (endsInSeparator && value === '')) {
      this.#ensureDirectory(item, item.path);
      return spec?.kind === 'directory' ? spec.files : isTree(value) ? value : undefined;
    }
    if (!spec && !isContent(value)) throw illegalArgument(this.#nameOf(item), ALLOWED, value, FOR_JSON);
    if (endsInSeparator)
      throw this.#mistake(item, 'a key that ends in a separator is a directory, so it cannot have content.');
    this.#ensureDirectory(item, this.#parentOf(item.path));
    if (spec?.kind === 'symlink') this.#links.push([item, spec]);
    else this.#createFile(item, spec ? (spec.content ?? '') : (value as FileContent));
    return undefined;
  }

  #mount(item: Item, entry: RealEntry): void {
    this.#ensureDirectory(item, this.#parentOf(item.path));
    const present = this.#provider.stat(item.path, true);
    if (!(present instanceof Failure) && present.kind === 'file') {
      this.#refuseDuplicate(item);
      this.#check(item, this.#provider.unlink(item.path), 'unlink');
    }
    try {
      entry.mountAt(this.#fileSystem, item.path);
    } catch (error) {
      throw this.#refused(item, error as NodeJS.ErrnoException);
    }
  }

  #ensureDirectory(item: Item, path: string): void {
    const missing: string[] = [];
    for (let next = path; next !== '' && !this.#directories.has(next); next = this.#parentOf(next)) {
      const found = this.#provider.stat(next, true);
      if (found instanceof Failure) {
        if (this.#isRoot(next)) throw this.#mistake(item, `there is no root ${quote(next)}. Add it with setRoots().`);
        missing.push(next);
      } else if (found.kind === 'directory') {
        this.#directories.add(next);
        break;
      } else {
        const child = missing.at(-1) ?? (next === item.path ? undefined : item.path);
        const role = child === undefined ? 'be a directory' : `hold ${quote(this.#lastNameOf(child))}`;
        throw this.#mistake(
          item,
          `${quote(this.#lastNameOf(next))} is already a file, so it cannot ${role}. Rename one of them.`,
        );
      }
    }
    for (const directory of missing.reverse()) {
      const outcome = this.#provider.createDirectory(directory, 0o777);
      const isDotEntry = outcome === Failure.exists && /^\.\.?$/.test(this.#lastNameOf(directory));
      if (!isDotEntry) this.#check(item, outcome, 'mkdir');
      this.#directories.add(directory);
    }
  }

  #createFile(item: Item, content: FileContent): void {
    let file = this.#provider.open(item.path, CREATE_NEW, 0o666);
    if (file === Failure.exists) {
      this.#refuseDuplicate(item);
      file = this.#provider.open(item.path, REPLACE, 0o666);
    }
    if (file === Failure.isDirectory)
      throw this.#mistake(item, 'there is already a directory of that name. Rename one of them.');
    const opened = this.#check(item, file, 'open');
    this.#files.push(item);
    try {
      const bytes =
        typeof content === 'string'
          ? Buffer.from(content)
          : bytesOf(ArrayBuffer.isView(content) ? content : new Uint8Array(content));
      for (let done = 0; done < bytes.length;)
        done += this.#check(item, opened.write(bytes.subarray(done), null), 'write');
    } catch (error) {
      abandon(opened);
      throw error;
    }
    // A remote store takes the content only now.
    this.#check(item, opened.close(), 'close');
  }

  /** A file from before may be replaced, but not one from this same tree: its content would be lost. */
  #refuseDuplicate(item: Item): void {
    for (const earlier of this.#files.splice(0))
      this.#realPaths.set(this.#provider.realPath(earlier.path, true), earlier);
    const duplicate = this.#realPaths.get(this.#provider.realPath(item.path, true));
    if (duplicate)
      throw this.#mistake(
        item,
        `on this file system it is the same file as ${this.#nameOf(duplicate)}. Rename one of them.`,
      );
  }

  #createLink(item: Item, target: string, type: (EntrySpec & { kind: 'symlink' })['type']): void {
    if (!(this.#provider.readSymbolicLink(item.path) instanceof Failure))
      this.#check(item, this.#provider.unlink(item.path), 'unlink');
    try {
      createSymbolicLink(this.#context, target, item.path, type);
    } catch (error) {
      throw this.#refused(item, error as NodeJS.ErrnoException);
    }
  }

  /** `''` for a relative path of one name, and for a root. */
  #parentOf(path: string): string {
    const { pathType } = this.#provider.configuration;
    const rootLength = pathType.rootOf(path).length;
    let end = path.length;
    while (end > rootLength && path[end - 1] === pathType.separator) end--;
    if (end === rootLength) return '';
    return path.slice(0, Math.max(rootLength, path.lastIndexOf(pathType.separator, end - 1)));
  }

  #lastNameOf(path: string): string {
    return this.#provider.configuration.pathType.split(path).names.at(-1) ?? path;
  }

  #isRoot(path: string): boolean {
    return this.#parentOf(path) === '' && this.#provider.configuration.pathType.split(path).names.length === 0;
  }

  #check<T>(item: Item, result: T | Failure, syscall = 'chmod'): T {
    if (result instanceof Failure) throw this.#refused(item, this.#context.error(result, syscall, item.path));
    return result;
  }

  /** The system's error, with its code, under the name of the key that caused it. */
  #refused(item: Item, cause: NodeJS.ErrnoException): Error {
    const message = cause.message.length > 300 ? `${cause.message.slice(0, 300)}…` : cause.message;
    return Object.assign(new IllegalArgumentException(`${this.#nameOf(item)}: ${message}`, { cause }), {
      code: cause.code,
    });
  }

  #mistake(item: Item, message: string): Error {
    return new IllegalArgumentException(`${this.#nameOf(item)}: ${message}`);
  }

  #nameOf(item: Item): string {
    const keys: string[] = [];
    for (let step: Item | undefined = item; step; step = step.parent) keys.push(`[${quote(step.key)}]`);
    keys.reverse();
    return 'files' + (keys.length > 8 ? [...keys.slice(0, 4), '…', ...keys.slice(-4)] : keys).join('');
  }
}

function toChanges({ mode, uid, gid, atime, mtime, birthtime }: EntryOptions): AttributeChanges {
  const toTime = (time: Date | number | undefined): number | undefined =>
    time === undefined ? undefined : Number(time);
  const owner = (uid ?? gid) === undefined ? undefined : { uid, gid };
  return { mode, owner, accessed: toTime(atime), modified: toTime(mtime), born: toTime(birthtime) };
}
