import { InvalidPathException } from '../../engine/errors/exceptions';
import { Files } from '../../engine/nio/index';
import type { Path } from '../../engine/nio/path';
import type { FsModule } from '../../engine/node/fs-module';
import type { ListedEntry } from './listing';

interface SiteEntry {
  readonly path: Path;
  readonly isDirectory: boolean;
}

/** The error codes that are answered with 404. Any other is answered with 500. */
const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'EINVAL', 'EILSEQ', 'ELOOP', 'EACCES', 'EPERM']);

/** The files that may be served: readable ones that are reached from the root by plain names, through no link. */
export class Site {
  readonly #fs: FsModule;
  readonly #root: Path;
  readonly #servesHidden: boolean;

  constructor(root: Path, servesHidden: boolean) {
    this.#root = root;
    this.#servesHidden = servesHidden;
    this.#fs = root.getFileSystem().fs;
  }

  async find(names: readonly string[]): Promise<SiteEntry | undefined> {
    let entry: SiteEntry | undefined = { path: this.#root, isDirectory: true };
    for (const name of names) {
      if (!entry?.isDirectory) return undefined;
      entry = await this.child(entry.path, name);
    }
    return entry;
  }

  async child(directory: Path, name: string): Promise<SiteEntry | undefined> {
    const path = plainChild(directory, name);
    if (path === undefined) return undefined;
    return unlessAbsent(async () => {
      const stats = await this.#fs.promises.lstat(String(path));
      if (!stats.isFile() && !stats.isDirectory()) return undefined;
      if (!this.#servesHidden && (name.startsWith('.') || Files.isHidden(path))) return undefined;
      await this.#fs.promises.access(String(path), this.#fs.constants.R_OK);
      return { path, isDirectory: stats.isDirectory() };
    });
  }

  /** The entries that `child` would find. */
  async list(directory: Path): Promise<ListedEntry[] | undefined> {
    const names = await unlessAbsent(() => this.#fs.promises.readdir(String(directory)));
    if (names === undefined) return undefined;
    const entries: ListedEntry[] = [];
    for (const name of names) {
      const entry = await this.child(directory, name);
      if (entry) entries.push({ name, isDirectory: entry.isDirectory });
    }
    return entries;
  }
}

/** `undefined` unless the file system reads the text as one name: not as a root, a drive, a stream or a way up. */
function plainChild(directory: Path, name: string): Path | undefined {
  const { pathType } = directory.getFileSystem().configuration;
  if (name === '.' || name === '..' || pathType.withMainSeparator(name).includes(pathType.separator)) return undefined;
  try {
    return pathType.rootOf(name) === '' ? directory.resolve(name) : undefined;
  } catch (error) {
    if (error instanceof InvalidPathException) return undefined;
    throw error;
  }
}

export async function unlessAbsent<T>(action: () => Promise<T>): Promise<T | undefined> {
  try {
    return await action();
  } catch (error) {
    if (ABSENT.has(String((error as NodeJS.ErrnoException).code))) return undefined;
    throw error;
  }
}
