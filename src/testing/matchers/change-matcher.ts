import { illegalArgument, requireOptions } from '../../engine/errors/illegal-argument';
import { diff } from '../../engine/file-system/analysis/diff';
import type { FileSystem } from '../../engine/file-system/file-system';
import type { Snapshot } from '../../engine/memory/snapshots/snapshot';
import type { Path } from '../../engine/nio/path';
import { pathText } from './entry-matchers';
import { firstOf, requireFileSystem, type MatcherResult } from './matcher-context';

/** All that differs between two states. A list that is left out is empty. */
export interface ExpectedChanges {
  readonly added?: readonly (string | Path)[];
  readonly removed?: readonly (string | Path)[];
  readonly changed?: readonly (string | Path)[];
}

const KINDS = ['added', 'removed', 'changed'] as const;
const LISTED_LIMIT = 50;

/** @internal */
export function toHaveChangedSince(
  received: unknown,
  before: Snapshot | FileSystem,
  expected?: ExpectedChanges,
): MatcherResult {
  const fileSystem = requireFileSystem('toHaveChangedSince', received);
  const difference = diff(before, fileSystem);
  const actual = KINDS.flatMap((kind) => difference[kind].map((path) => `${kind} ${path}`));
  if (expected === undefined) {
    const message = (): string =>
      actual.length > 0
        ? listed('Expected the file system not to have changed, but it has:', actual)
        : 'Expected the file system to have changed, but it has not.';
    return { pass: actual.length > 0, message };
  }

  const wanted = linesOf(fileSystem, expected);
  const without = (lines: string[], others: string[]): string[] => {
    const { canonical } = fileSystem.configuration.names;
    const known = new Set(others.map((line) => canonical(line)));
    return lines.filter((line) => !known.has(canonical(line)));
  };
  const [missing, surplus] = [without(wanted, actual), without(actual, wanted)];
  const pass = missing.length + surplus.length === 0;
  const message = (): string => {
    if (pass) return 'Expected the file system not to have changed in just that way, but it has.';
    const paragraphs = [listed('Expected, but not so:', missing), listed('Not expected:', surplus)];
    return ['Expected the file system to have changed in another way.', ...paragraphs.filter(Boolean)].join('\n\n');
  };
  return { pass, message };
}

function linesOf(fileSystem: FileSystem, expected: ExpectedChanges): string[] {
  requireOptions('toHaveChangedSince()', expected, KINDS);
  return KINDS.flatMap((kind) => {
    const label = `toHaveChangedSince(): ${kind}`;
    const paths: unknown = expected[kind] ?? [];
    if (!Array.isArray(paths)) throw illegalArgument(label, 'a list of paths', paths);
    return paths.map((path) => `${kind} ${fileSystem.path.resolve(pathText(label, path))}`);
  });
}

function listed(title: string, lines: readonly string[]): string {
  return lines.length === 0 ? '' : [title, ...firstOf(lines, LISTED_LIMIT)].join('\n  ');
}
