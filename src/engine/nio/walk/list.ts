import { illegalArgument } from '../../errors/illegal-argument';
import { faceOf, type Path } from '../path';
import { newPathMatcher } from '../path-matcher';
import type { LazyStream } from '../streams/lazy-stream';
import { DirectoryStream, entriesOf, type DirectoryFilter } from './directory-stream';
import { SecureDirectoryStream } from './secure-directory-stream';

/**
 * The entries of a directory, each resolved against it, in the platform's order.
 * @throws `NoSuchFileException` if it does not exist.
 * @throws `NotDirectoryException` if it is not a directory.
 * @example
 * disk.load({ src: { 'a.ts': '', 'b.ts': '' } });
 * assert.deepEqual([...Files.list(disk.getPath('src'))].map(String), ['src/a.ts', 'src/b.ts']);
 */
export function list(directory: Path): LazyStream<Path> {
  return entriesOf(directory);
}

/**
 * Opens a directory. Where that feature is on, the result is a `SecureDirectoryStream`.
 * @param filter A glob for the entries' names, or a function of their paths.
 */
export function newDirectoryStream(directory: Path, filter?: string | DirectoryFilter): DirectoryStream {
  const entries = entriesOf(directory, toFilter(directory, filter));
  const face = faceOf(directory);
  if (!face.supports('SECURE_DIRECTORY_STREAM')) return new DirectoryStream(face, entries);
  return new SecureDirectoryStream(entries, directory, directory);
}

function toFilter(directory: Path, filter: string | DirectoryFilter | undefined): DirectoryFilter | undefined {
  if (filter === undefined || typeof filter === 'function') return filter;
  if (typeof filter !== 'string') throw illegalArgument('The filter', 'a glob or a function', filter);
  const { matches } = newPathMatcher(faceOf(directory), `glob:${filter}`);
  return (entry) => matches(entry.getFileName() ?? entry);
}
