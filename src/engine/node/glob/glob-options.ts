import { NODE } from '../../../runtime/node-version';
import { checkBoolean, checkInteger, checkObject, checkString } from '../arguments/checks';
import { fileUrlToPath, isUrl } from '../arguments/file-url';
import type { Context } from '../context';
import type { Dirent } from '../dirent';
import { invalidType } from '../errors/coded-errors';
import { compileGlob } from '../minimatch';

export interface GlobOptions {
  /** As given, so it may be relative. */
  readonly root: string;
  readonly withFileTypes: boolean;
  readonly followsLinks: boolean;
  readonly maxDepth: number;
  /** `exclude` as a list of patterns. It takes a path as results show it, and a suffix to try after it. */
  readonly isExcluded: (path: string, suffix?: string) => boolean;
  /** `exclude` as a function. */
  readonly exclude: ((entry: string | Dirent) => unknown) | undefined;
}

export function checkGlobOptions(context: Context, value: unknown = {}): GlobOptions {
  const { cwd, exclude, followSymlinks, maxDepth, withFileTypes } = checkObject(value, 'options');
  // `path.resolve` refuses what is not a string, as it does in Node.
  const root = isUrl(cwd) ? fileUrlToPath(cwd, context.platform) : ((cwd ?? '.') as string);
  const hasDepth = NODE.globHasMaxDepth && (maxDepth ?? Infinity) !== Infinity;
  return {
    root,
    withFileTypes: Boolean(withFileTypes),
    followsLinks: NODE.globHasFollowSymlinks && checkBoolean(followSymlinks ?? false, 'options.followSymlinks'),
    maxDepth: hasDepth ? checkInteger(maxDepth, 'options.maxDepth', 0) : Infinity,
    isExcluded: toMatcher(context, root, typeof exclude === 'function' ? [] : (exclude ?? [])),
    exclude: typeof exclude === 'function' ? (exclude as GlobOptions['exclude']) : undefined,
  };
}

export function checkPatterns(value: unknown): string[] {
  if (typeof value !== 'object') return [checkString(value, 'patterns')];
  if (!Array.isArray(value)) throw invalidType('patterns', 'an instance of Array', value);
  return checkStrings(value, 'patterns');
}

function checkStrings(values: unknown[], name: string): string[] {
  return Array.from(values, (each, index) => checkString(each, `${name}[${index}]`));
}

function toMatcher(context: Context, root: string, patterns: unknown): GlobOptions['isExcluded'] {
  if (!Array.isArray(patterns)) throw invalidType('options.exclude', 'of type function or string[]', patterns);
  const globs = checkStrings(patterns, 'options.exclude').map((pattern) =>
    compileGlob(context.platform, context.resolve(root, pattern), { nocaseMagicOnly: !NODE.globExcludeIgnoresAllCase }),
  );
  return (path, suffix = '') => globs.some((glob) => glob.match(context.resolve(root, path) + suffix));
}
