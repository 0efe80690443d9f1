import { illegalArgument, quote, requireBoolean, requireOptions } from '../../engine/errors/illegal-argument';
import type { FileSystem } from '../../engine/file-system/file-system';
import { isSpec, isTree, type EntrySpec } from '../../engine/file-system/trees/file-tree';
import { systemLinksOf } from '../../engine/memory/operations/system-links';
import type { Path } from '../../engine/nio/path';
import { inspectionOf } from '../diagnostics/inspection';
import { usualDirectories } from '../../interception/usual-directories';
import { pathText } from './entry-matchers';
import { isExpectedContent, type ExpectedContent } from './expected-content';
import { compareEntry, type ExpectedEntry } from './expected-entry';
import { firstOf, requireFileSystem, verdict, type MatcherContext, type MatcherResult } from './matcher-context';

/** A file tree, as for `files`, in which a pattern may stand for a file's content. */
export interface ExpectedTree {
  readonly [path: string]: ExpectedContent | ExpectedTree | EntrySpec | null;
}

/** Which part of the file system `toMatchTree` compares. */
export interface TreeMatchOptions {
  /** The directory that the keys are relative to, outside which anything may be. By default everything is compared. */
  readonly under?: string | Path;
  /** Whether entries that the tree does not name are allowed. False by default. */
  readonly partial?: boolean;
}

const EXPLAINED_LIMIT = 5;
const LISTED_LIMIT = 30;
const ALLOWED =
  'text, bytes, a RegExp, an asymmetric matcher, an object of files, null, file(), directory() or symlink()';

/** @internal */
export function toMatchTree(
  this: MatcherContext,
  received: unknown,
  tree: unknown,
  options: TreeMatchOptions = {},
): MatcherResult {
  const given = requireFileSystem('toMatchTree', received);
  const fileSystem = inspectionOf(given);
  if (!isTree(tree)) throw illegalArgument('toMatchTree(): tree', 'a plain object of files by path', tree);
  requireOptions('toMatchTree()', options, ['under', 'partial']);
  const isPartial = requireBoolean('toMatchTree(): partial', options.partial ?? false);
  const { under } = options;
  const top = under === undefined ? undefined : fileSystem.path.resolve(pathText('toMatchTree(): under', under));

  const expected = flatten(fileSystem, tree, top ?? fileSystem.cwd());
  if (top !== undefined) expected.unshift([top, { kind: 'directory' }]);
  const links = systemLinksIn(fileSystem);
  const differences = expected.flatMap(([path, entry]) => {
    const follows = path === top || (entry.kind === 'directory' && links.includes(path));
    return compareEntry(fileSystem, path, entry, follows) ?? [];
  });
  const paths = expected.map(([path]) => path);
  const extra = isPartial
    ? []
    : unexpectedPaths(inspectionOf(given, true), [...paths, given.cwd(), ...given.hiddenWhileEmpty, ...links], top);

  return verdict(differences.length + extra.length === 0, 'match the tree', () => {
    const paragraphs = differences.slice(0, EXPLAINED_LIMIT).flatMap((difference) => difference(this));
    if (differences.length > EXPLAINED_LIMIT)
      paragraphs.push(`… and ${differences.length - EXPLAINED_LIMIT} more differ.`);
    if (extra.length > 0) paragraphs.push(['These are not in the tree:', ...firstOf(extra, LISTED_LIMIT)].join('\n  '));
    return paragraphs;
  });
}

/** Each entry of the tree by its absolute path, parents first. */
function flatten(fileSystem: FileSystem, tree: object, top: string): [string, ExpectedEntry][] {
  const { path, configuration } = fileSystem;
  const entries: [string, ExpectedEntry][] = [];
  const directories: [string, object][] = [[top, tree]];
  for (const [directory, files] of directories) {
    for (const [key, value] of Object.entries(files) as [string, unknown][]) {
      const absolute = path.resolve(directory, key);
      const endsInSeparator = configuration.pathType.withMainSeparator(key).endsWith(path.sep);
      if (isSpec(value) && value.kind !== 'real') {
        entries.push([absolute, value]);
        if (value.kind === 'directory' && value.files) directories.push([absolute, value.files]);
      } else if (isExpectedContent(value) && !(endsInSeparator && value === '')) {
        entries.push([absolute, { kind: 'file', content: value }]);
      } else if (value === null || value === '' || isTree(value)) {
        entries.push([absolute, { kind: 'directory' }]);
        if (value) directories.push([absolute, value]);
      } else {
        throw illegalArgument(`toMatchTree(): the value of ${quote(key)}`, ALLOWED, value);
      }
    }
  }
  return entries;
}

/** Such as a Mac's `/tmp`. A tree may name what is behind one by either path. */
function systemLinksIn(fileSystem: FileSystem): string[] {
  const store = fileSystem.memoryIfAny?.store;
  return store ? systemLinksOf(store).map((name) => `/${name}`) : [];
}

function behindLinks({ provider }: FileSystem, links: readonly string[], path: string): string {
  const isBehind = links.some((link) => `${path}/`.startsWith(`${link}/`));
  return isBehind ? `/${provider.platform.environment.systemLinks!.into}${path}` : path;
}

/** What exists and is neither expected nor on the way to what is. A directory stands for all that is in it. */
function unexpectedPaths(fileSystem: FileSystem, expected: readonly string[], top: string | undefined): string[] {
  const { fs, path, configuration } = fileSystem;
  const { canonical } = configuration.names;
  const given = Object.values(usualDirectories(configuration));
  const allowed = new Set<string>();
  const links = systemLinksIn(fileSystem);
  for (let each of [...expected, ...given].flatMap((one) => [one, behindLinks(fileSystem, links, one)])) {
    for (; !allowed.has(canonical(each)); each = path.dirname(each)) allowed.add(canonical(each));
  }

  const unexpected: string[] = [];
  const directories = top === undefined ? [...configuration.roots] : [top];
  for (const directory of directories) {
    if (!fs.existsSync(directory) || !fs.statSync(directory).isDirectory()) continue;
    for (const entry of fs.readdirSync(directory, { withFileTypes: true })) {
      const child = path.join(directory, entry.name);
      if (!allowed.has(canonical(child))) unexpected.push(child + (entry.isDirectory() ? path.sep : ''));
      else if (entry.isDirectory()) directories.push(child);
    }
  }
  return unexpected.sort();
}
