import { Configuration } from '../config/configuration';
import { illegalArgument, requireOptions } from '../errors/illegal-argument';
import { MemoryProvider } from '../memory/memory-provider';
import { FileSystem } from './file-system';
import type { FileTree } from './trees/file-tree';
import { registry, uriOfName } from './uris/registry';

/** The second argument of `newFileSystem`. */
export interface FileSystemOptions {
  /** Its name in messages and URIs, which no other may have until it is closed. By default a generated one. */
  readonly name?: string;
  /** What it holds at the start, besides its working directory. */
  readonly files?: FileTree;
}

/**
 * A new file system in memory, which holds only its working directory and `options.files`.
 * @throws `IllegalArgumentException` if an option is wrong, or an entry of `files` cannot be made.
 * @throws `FileSystemAlreadyExistsException` if an open file system has that `name`.
 * @example
 * const disk = newFileSystem(Configuration.windows(), { files: { 'src/a.txt': 'text' } });
 * assert.equal(disk.fs.readFileSync('C:\\work\\SRC\\a.txt', 'utf8'), 'text');
 */
export function newFileSystem(configuration = Configuration.unix(), options: FileSystemOptions = {}): FileSystem {
  if (!(configuration instanceof Configuration)) {
    const allowed = 'a Configuration, such as Configuration.unix() or the result of a builder’s build()';
    throw illegalArgument('newFileSystem(): the first argument', allowed, configuration);
  }
  requireOptions('newFileSystem()', options, ['name', 'files']);
  const { name, files } = options;
  if (name !== undefined && (typeof name !== 'string' || name === '')) {
    throw illegalArgument('name', 'a string that is not empty', name);
  }
  const create = (): FileSystem => {
    const fileSystem = new FileSystem(MemoryProvider.create(configuration), { name });
    if (files !== undefined) fileSystem.load(files);
    return fileSystem;
  };
  return name === undefined ? create() : registry().open.add(uriOfName(name), create);
}
