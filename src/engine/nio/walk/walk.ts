import { requireFunction } from '../../errors/illegal-argument';
import type { Attributes } from '../../provider/provider';
import { BasicFileAttributes } from '../attributes/file-attributes';
import type { FileVisitOption } from '../constants';
import type { Path } from '../path';
import { END, LazyStream } from '../streams/lazy-stream';
import { Walker, type Visit } from './walker';

/**
 * `start` and all below it, depth first, each directory before its entries. With `FOLLOW_LINKS`, a link that leads
 * back up is a `FileSystemLoopException`.
 * @throws `NoSuchFileException` if `start` does not exist.
 * @example
 * disk.load({ 'src/lib/a.ts': '' });
 * assert.deepEqual([...Files.walk(disk.getPath('src'))].map(String), ['src', 'src/lib', 'src/lib/a.ts']);
 */
export function walk(start: Path, ...options: FileVisitOption[]): LazyStream<Path>;
/** Goes at most `maxDepth` levels below `start`. */
export function walk(start: Path, maxDepth: number, ...options: FileVisitOption[]): LazyStream<Path>;
export function walk(start: Path, ...rest: unknown[]): LazyStream<Path> {
  const [first, ...options] = rest;
  return pathsOf(start, typeof first === 'number' ? new Walker(first, options) : new Walker(Infinity, rest));
}

/** The paths of a `walk` that `matcher` accepts. `maxDepth` may be `Infinity`. */
export function find(
  start: Path,
  maxDepth: number,
  matcher: (path: Path, attributes: BasicFileAttributes) => boolean,
  ...options: FileVisitOption[]
): LazyStream<Path> {
  requireFunction('The matcher', matcher);
  return pathsOf(start, new Walker(maxDepth, options), (path, file) => matcher(path, new BasicFileAttributes(file)));
}

/** A failure at the start is thrown now, and any other when the stream comes to it. */
function pathsOf(start: Path, walker: Walker, accepts?: (path: Path, file: Attributes) => boolean): LazyStream<Path> {
  const first = walker.first(start);
  if (first.type === 'failure') throw first.error;
  let visit: Visit | undefined;
  return new LazyStream(() => {
    while ((visit = visit ? walker.next(visit) : first)) {
      if (visit.type === 'failure') throw visit.error;
      if (visit.type !== 'leave' && (!accepts || accepts(visit.path, visit.attributes))) return visit.path;
    }
    return END;
  });
}
