import type * as Library from 'minimatch';
import { loadMinimatch } from '../../runtime/libraries';
import type { Platform } from '../platform/platform';
import { codedError } from './errors/coded-errors';

/** Each pair of braces multiplies the patterns to compile, so a short glob could otherwise take minutes. */
const MAX_ALTERNATIVES = 100_000;
const MAX_EXPANDED_LENGTH = 1_000_000;

/** Minimatch merges alternatives by comparing each with all others. More than this many are compiled one by one. */
const MAX_MERGED = 200;

export type CompiledGlob = Pick<Library.Minimatch, 'set' | 'match'>;

let library: typeof Library | undefined;

/** A glob pattern, compiled as Node compiles it on the platform. */
export function compileGlob({ name }: Platform, pattern: string, more?: Library.MinimatchOptions): CompiledGlob {
  const { braceExpand, Minimatch } = (library ??= loadMinimatch());
  if (leastAlternatives(pattern) > MAX_ALTERNATIVES) throw tooManyAlternatives();
  const alternatives = braceExpand(pattern.replaceAll('\\', '/'), { braceExpandMax: MAX_ALTERNATIVES + 1 });
  const length = alternatives.reduce((sum, each) => sum + each.length, 0);
  if (alternatives.length > MAX_ALTERNATIVES || length > MAX_EXPANDED_LENGTH) throw tooManyAlternatives();

  const options = {
    nocase: name !== 'linux',
    windowsPathsNoEscape: true,
    nonegate: true,
    nocomment: true,
    optimizationLevel: 2,
    platform: name,
    ...more,
  };
  if (alternatives.length <= MAX_MERGED) return new Minimatch(pattern, options);
  const globs = [...new Set(alternatives)].map((each) => new Minimatch(each, { ...options, nobrace: true }));
  return { set: globs.flatMap(({ set }) => set), match: (path) => globs.some((glob) => glob.match(path)) };
}

/** Counts without expanding, which for hundreds of groups takes seconds. A range counts as two. */
function leastAlternatives(pattern: string): number {
  /** For each open brace: the count of its finished alternatives, and of the one that is being read. */
  const open: { finished: number; current: number }[] = [];
  let group = { finished: 0, current: 1 };
  for (const [token] of pattern.matchAll(/\$\{[^{}]*\}|\{(\d+)\.\.(?!\1\})\d+\}|[{,}]/g)) {
    if (token === '{') {
      open.push(group);
      group = { finished: 0, current: 1 };
    } else if (token.startsWith('{')) group.current *= 2;
    else if (token === ',' && open.length > 0) group = { finished: group.finished + group.current, current: 1 };
    else if (token === '}' && open.length > 0) {
      const count = group.finished + group.current;
      group = open.pop()!;
      group.current *= count;
    }
  }
  return group.current;
}

function tooManyAlternatives(): Error {
  const limit = `${MAX_ALTERNATIVES} patterns or ${MAX_EXPANDED_LENGTH} characters`;
  return codedError(RangeError, 'ERR_OUT_OF_RANGE', `The braces of a glob may not expand to more than ${limit}.`);
}
