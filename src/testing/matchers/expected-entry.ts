import type { Stats } from 'node:fs';
import type { FileSystem } from '../../engine/file-system/file-system';
import type { EntryOptions } from '../../engine/file-system/trees/file-tree';
import { quotePath } from '../diagnostics/quote-path';
import { contentDifference, hasContent, type ExpectedContent } from './expected-content';
import type { MatcherContext } from './matcher-context';
import { surroundingsOf } from './surroundings';

/** What should be at a path. What is left out may be anything. */
export interface ExpectedEntry extends EntryOptions {
  readonly kind: 'file' | 'directory' | 'symlink';
  readonly content?: ExpectedContent;
  readonly target?: string;
}

/** Says in paragraphs how an entry differs. It is called only if the difference is shown. */
export type Difference = (context: MatcherContext) => string[];

export const KIND_NAMES = { file: 'a file', directory: 'a directory', symlink: 'a symbolic link' } as const;

/**
 * How the entry at `path` differs from what is expected, if it does.
 * @param follow Whether a symbolic link to the expected entry will do.
 */
export function compareEntry(
  fileSystem: FileSystem,
  path: string,
  expected: ExpectedEntry,
  follow: boolean,
): Difference | undefined {
  const { fs } = fileSystem;
  const { kind, content, target } = expected;
  const stats = (follow ? statusOf(() => fs.statSync(path)) : undefined) ?? statusOf(() => fs.lstatSync(path));
  if (stats === undefined) return () => surroundingsOf(fileSystem, fileSystem.path.resolve(path));

  const link = stats.isSymbolicLink() ? fs.readlinkSync(path) : undefined;
  const found = link !== undefined ? 'symlink' : stats.isDirectory() ? 'directory' : 'file';
  const described = KIND_NAMES[found] + (link === undefined ? '' : ` to ${quotePath(link)}`);
  if (found !== kind) return () => [`${quotePath(path)} is ${described}, not ${KIND_NAMES[kind]}.`];
  if (link !== undefined && target !== undefined && !isSameTarget(fileSystem, link, target)) {
    return () => [`${quotePath(path)} is ${described}, not to ${quotePath(target)}.`];
  }
  if (content !== undefined) {
    const actual = fs.readFileSync(path);
    const explain: Difference = (context) => [
      `${quotePath(path)} has other content:`,
      contentDifference(context, actual, content),
    ];
    if (!hasContent(actual, content)) return explain;
  }
  const attributes = attributeDifferences(stats, expected);
  return attributes.length > 0 ? () => [`${quotePath(path)} has ${attributes.join('; ')}.`] : undefined;
}

/** A loop of links, or a file on the way, is one more way of not being there. */
function statusOf(stat: () => Stats): Stats | undefined {
  try {
    return stat();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** Windows stores a target with its own separator, and an absolute one with its drive. */
function isSameTarget({ configuration: { pathType }, path }: FileSystem, stored: string, expected: string): boolean {
  return (
    stored === pathType.withMainSeparator(expected) || (path.isAbsolute(expected) && stored === path.resolve(expected))
  );
}

function attributeDifferences(stats: Stats, expected: EntryOptions): string[] {
  const differences: string[] = [];
  const compare = (name: keyof EntryOptions, actual: number, format: (value: number) => string): void => {
    const wanted = expected[name];
    if (wanted === undefined || Number(wanted) === actual) return;
    differences.push(`the ${name} ${format(actual)}, not ${format(Number(wanted))}`);
  };
  compare('mode', stats.mode & 0o7777, (mode) => `0o${mode.toString(8)}`);
  for (const id of ['uid', 'gid'] as const) compare(id, stats[id], String);
  for (const time of ['atime', 'mtime', 'birthtime'] as const) {
    compare(time, stats[`${time}Ms`], (milliseconds) => new Date(milliseconds).toISOString());
  }
  return differences;
}
