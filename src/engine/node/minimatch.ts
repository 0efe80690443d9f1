import type * as Library from 'minimatch';
import type { Platform } from '../platform/platform';

/** A glob pattern, compiled as Node compiles it on the platform. */
export function compileGlob({ name }: Platform, pattern: string, more?: Library.MinimatchOptions): Library.Minimatch {
  return new (minimatch().Minimatch)(pattern, {
    nocase: name !== 'linux',
    windowsPathsNoEscape: true,
    nonegate: true,
    nocomment: true,
    optimizationLevel: 2,
    platform: name,
    ...more,
  });
}

let library: typeof Library | undefined;

export function minimatch(): typeof Library {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- It is slow to load and seldom used.
  return (library ??= require('minimatch') as typeof Library);
}
