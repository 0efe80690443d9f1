import { illegalArgument } from '../../engine/errors/illegal-argument';
import { FileSystem } from '../../engine/file-system/file-system';

/** What Jest and Vitest both give a matcher as `this`. The plugin for Chai makes its own. */
export interface MatcherContext {
  equals(actual: unknown, expected: unknown): boolean;
  readonly utils: { diff(expected: unknown, actual: unknown): string | null | undefined };
}

export interface MatcherResult {
  readonly pass: boolean;
  message(this: void): string;
}

/**
 * The result for a list of problems, none of which means that the matcher passes.
 * @param expectation Completes "Expected the file system to".
 * @param explain Gives the problems, and is called only if they are shown.
 * @internal
 */
export function verdict(pass: boolean, expectation: string, explain: () => readonly string[]): MatcherResult {
  const message = (): string =>
    pass
      ? `Expected the file system not to ${expectation}, but it does.`
      : [`Expected the file system to ${expectation}.`, ...explain()].join('\n\n');
  return { pass, message };
}

/** @internal */
export function requireFileSystem(matcher: string, received: unknown): FileSystem {
  if (received instanceof FileSystem) return received;
  throw illegalArgument(
    `${matcher}(): the value given to expect()`,
    'a FileSystem, such as the result of useFileSystem()',
    received,
  );
}

/**
 * The first of many lines, and how many more there are.
 * @internal
 */
export function firstOf(lines: readonly string[], limit: number): string[] {
  return lines.length > limit ? [...lines.slice(0, limit), `… and ${lines.length - limit} more`] : [...lines];
}
