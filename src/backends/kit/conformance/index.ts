import { illegalArgument, requireOneOf } from '../../../engine/errors/illegal-argument';
import type { Provider } from '../../../engine/provider/provider';
import { attributeChecks } from './attributes';
import { Bench } from './bench';
import { PROVIDER_FEATURES, type ProviderFeature } from './check';
import { entryChecks } from './entries';
import { linkChecks } from './links';
import { readingChecks } from './reading';
import { writingChecks } from './writing';

export { CONFORMANCE_FILES } from './bench';
export { PROVIDER_FEATURES, type ProviderFeature } from './check';

/** One thing that must hold of a provider. */
export interface ConformanceCheck {
  readonly name: string;
  /**
   * Throws an `AssertionError` if it does not hold. It leaves the provider open, and its files in the directory.
   * @param directory An absolute path, for this check alone. It is empty if the provider has the feature `write`,
   * and else holds `CONFORMANCE_FILES`.
   */
  run(this: void, provider: Provider, directory: string): void;
}

/** The checks for a provider with these features, to be made into tests of any runner. */
export function conformanceChecks(features: readonly ProviderFeature[]): ConformanceCheck[] {
  if (!Array.isArray(features)) throw illegalArgument('conformanceChecks(): features', 'an array', features);
  const declared = new Set(features.map((feature) => requireOneOf('Each of features', feature, PROVIDER_FEATURES)));
  return [...readingChecks, ...writingChecks, ...entryChecks, ...linkChecks, ...attributeChecks]
    .filter(({ needs, unless }) => needs.every((need) => declared.has(need)) && !(unless && declared.has(unless)))
    .map(({ name, run }) => ({
      name,
      run(provider, directory) {
        const bench = new Bench(provider, directory);
        try {
          if (declared.has('write')) bench.createFiles();
          run(bench);
        } finally {
          bench.closeAll();
        }
      },
    }));
}
