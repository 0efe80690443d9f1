import type { Attributes } from '../../provider/provider';
import { BasicFileAttributes } from '../attributes/file-attributes';
import { FileVisitOption } from '../constants';
import { checkOptions, requireFunction } from '../options';
import type { Path } from '../path';
import { END, LazyStream } from '../streams/lazy-stream';
import { Walker } from './walker';

/**
 * `start` and all below it, depth first, each directory before its entries. With `FOLLOW_LINKS`, a link that leads
 * back up is a `FileSystemLoopException`.
 */
export function walk(start: Path, ...options: FileVisitOption[]): LazyStream<Path>;
/** Goes at most `maxDepth` levels below `start`. */
export function walk(start: Path, maxDepth: number, ...options: FileVisitOption[]): LazyStream<Path>;
export function walk(start: Path, ...rest: unknown[]): LazyStream<Path> {
  const [first, ...options] = rest;
  return pathsOf(typeof first === 'number' ? newWalker(start, first, options) : newWalker(start, Infinity, rest));
}

/** The paths of a `walk` that `matcher` accepts. `maxDepth` may be `Infinity`. */
export function find(
  start: Path,
  maxDepth: number,
  matcher: (path: Path, attributes: BasicFileAttributes) => boolean,
  ...options: FileVisitOption[]
): LazyStream<Path> {
  requireFunction('The matcher', matcher);
  return pathsOf(newWalker(start, maxDepth, options), (path, file) => matcher(path, new BasicFileAttributes(file)));
}

/** @internal */
export function newWalker(start: Path, maxDepth: number, options: readonly unknown[]): Walker {
  checkOptions(options, Object.values(FileVisitOption));
  return new Walker(start, maxDepth, options.length > 0);
}

/** A failure at the start is thrown now, and any other when the stream comes to it. */
function pathsOf(walker: Walker, accepts?: (path: Path, attributes: Attributes) => boolean): LazyStream<Path> {
  let first = walker.next();
  if (first?.type === 'failure') throw first.error;
  return new LazyStream(() => {
    for (let visit = first ?? walker.next(); visit; visit = walker.next()) {
      first = undefined;
      if (visit.type === 'failure') throw visit.error;
      if (visit.type !== 'leave' && (!accepts || accepts(visit.path, visit.attributes))) return visit.path;
    }
    return END;
  });
}
