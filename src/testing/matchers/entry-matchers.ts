import { illegalArgument } from '../../engine/errors/illegal-argument';
import { Path } from '../../engine/nio/path';
import { inspectionOf } from '../diagnostics/inspection';
import { quotePath } from '../diagnostics/quote-path';
import { isExpectedContent } from './expected-content';
import { compareEntry, KIND_NAMES, type ExpectedEntry } from './expected-entry';
import { requireFileSystem, verdict, type MatcherContext, type MatcherResult } from './matcher-context';

export function toHaveFile(this: MatcherContext, received: unknown, path: unknown, content?: unknown): MatcherResult {
  if (content !== undefined && !isExpectedContent(content)) {
    throw illegalArgument('toHaveFile(): content', 'text, bytes, a RegExp or an asymmetric matcher', content);
  }
  return matchEntry(this, 'toHaveFile', received, path, { kind: 'file', content });
}

export function toHaveDirectory(this: MatcherContext, received: unknown, path: unknown): MatcherResult {
  return matchEntry(this, 'toHaveDirectory', received, path, { kind: 'directory' });
}

export function toHaveSymlink(this: MatcherContext, received: unknown, path: unknown, to?: unknown): MatcherResult {
  const target = to === undefined ? undefined : pathText('toHaveSymlink(): target', to);
  return matchEntry(this, 'toHaveSymlink', received, path, { kind: 'symlink', target });
}

/** A matcher's path argument, as text. */
export function pathText(label: string, path: unknown): string {
  if (path instanceof Path) return path.toString() || '.';
  if (typeof path === 'string' && path !== '') return path;
  throw illegalArgument(label, 'a Path or a string that is not empty', path);
}

function matchEntry(
  context: MatcherContext,
  matcher: string,
  received: unknown,
  given: unknown,
  expected: ExpectedEntry,
): MatcherResult {
  const fileSystem = inspectionOf(requireFileSystem(matcher, received));
  const path = pathText(`${matcher}(): path`, given);
  const { kind, content, target } = expected;
  const difference = compareEntry(fileSystem, path, expected, kind !== 'symlink');
  const detail = content !== undefined ? ' with that content' : target !== undefined ? ` to ${quotePath(target)}` : '';
  return verdict(
    !difference,
    `have ${KIND_NAMES[kind]} ${quotePath(path)}${detail}`,
    () => difference?.(context) ?? [],
  );
}
