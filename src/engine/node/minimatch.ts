import type * as Library from 'minimatch';
import { loadMinimatch } from '../../runtime/libraries';
import type { Platform } from '../platform/platform';
import { codedError } from './errors/coded-errors';

/** Each pair of braces multiplies the patterns to compile, so a short glob could otherwise take minutes. */
const MAX_ALTERNATIVES = 100_000;
const MAX_EXPANDED_LENGTH = 1_000_000;

let library: typeof Library | undefined;

/** A glob pattern, compiled as Node compiles it on the platform. */
export function compileGlob({ name }: Platform, pattern: string, more?: Library.MinimatchOptions): Library.Minimatch {
  library ??= loadMinimatch();
  const alternatives = library.braceExpand(pattern.replaceAll('\\', '/'), { braceExpandMax: MAX_ALTERNATIVES + 1 });
  const length = alternatives.reduce((sum, each) => sum + each.length, 0);
  if (alternatives.length > MAX_ALTERNATIVES || length > MAX_EXPANDED_LENGTH) {
    const limit = `${MAX_ALTERNATIVES} patterns or ${MAX_EXPANDED_LENGTH} characters`;
    throw codedError(RangeError, 'ERR_OUT_OF_RANGE', `The braces of a glob may not expand to more than ${limit}.`);
  }
  return new library.Minimatch(pattern, {
    nocase: name !== 'linux',
    windowsPathsNoEscape: true,
    nonegate: true,
    nocomment: true,
    optimizationLevel: 2,
    platform: name,
    ...more,
  });
}
