import { isIterable } from '../../config/attribute-values';
import { illegalArgument, requireOneOf } from '../../errors/illegal-argument';
import { IOException } from '../../errors/io-exceptions';
import { BasicFileAttributes } from '../attributes/file-attributes';
import { FileVisitResult, type FileVisitOption } from '../constants';
import type { Path } from '../path';
import { Walker, type Visit } from './walker';

/** What `walkFileTree` calls. A method that is absent or returns nothing lets the walk go on. */
export interface FileVisitor {
  /** Before a directory's entries. */
  preVisitDirectory?(directory: Path, attributes: BasicFileAttributes): FileVisitResult | void;
  /** For all but directories, and for those directories that lie at the depth limit. */
  visitFile?(file: Path, attributes: BasicFileAttributes): FileVisitResult | void;
  /** For a file that cannot be reached, a directory that cannot be read, or a loop. If absent, the error is thrown. */
  visitFileFailed?(file: Path, error: IOException): FileVisitResult | void;
  /** After a directory's entries. `error` is always `null`, since a directory is read whole before it is entered. */
  postVisitDirectory?(directory: Path, error: IOException | null): FileVisitResult | void;
}

const RESULTS = Object.values(FileVisitResult);

/** Takes a visitor through `start` and all below it, depth first, without following links. Returns `start`. */
export function walkFileTree(start: Path, visitor: FileVisitor): Path;
/** Goes at most `maxDepth` levels below `start`, and through links if `options` say so. */
export function walkFileTree(
  start: Path,
  options: Iterable<FileVisitOption>,
  maxDepth: number,
  visitor: FileVisitor,
): Path;
export function walkFileTree(
  start: Path,
  ...rest: [FileVisitor] | [Iterable<FileVisitOption>, number, FileVisitor]
): Path {
  const [options, maxDepth, visitor] = rest.length === 3 ? rest : [[], Infinity, rest[0]];
  if (!isIterable(options)) throw illegalArgument('The options', 'an array or a Set', options);
  if (typeof visitor !== 'object' || visitor === null || isIterable(visitor)) {
    throw illegalArgument('The visitor', 'an object with methods such as visitFile', visitor);
  }
  const walker = new Walker(maxDepth, [...options]);
  for (let visit: Visit | undefined = walker.first(start); visit;) {
    const result: FileVisitResult = requireOneOf('The result of a visit', tell(visitor, visit) ?? 'CONTINUE', RESULTS);
    if (result === 'TERMINATE') break;
    if (result === 'CONTINUE') visit = walker.next(visit);
    else visit = result === 'SKIP_SIBLINGS' && visit.type !== 'leave' ? walker.out(visit) : walker.past(visit);
  }
  return start;
}

function tell(visitor: FileVisitor, visit: Visit): FileVisitResult | void {
  switch (visit.type) {
    case 'enter':
      return visitor.preVisitDirectory?.(visit.path, new BasicFileAttributes(visit.attributes));
    case 'file':
      return visitor.visitFile?.(visit.path, new BasicFileAttributes(visit.attributes));
    case 'leave':
      return visitor.postVisitDirectory?.(visit.path, null);
    case 'failure':
      if (!visitor.visitFileFailed || !(visit.error instanceof IOException)) throw visit.error;
      return visitor.visitFileFailed(visit.path, visit.error);
  }
}
