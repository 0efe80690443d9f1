import { Script } from 'node:vm';
import type * as JestGlobals from '@jest/globals';
import type { JestSandbox } from '../../interception/jest-loader';

/** Jest answers for this module itself. It is no dependency. */
export function jestGlobals(): typeof JestGlobals {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only Jest has it.
  return require('@jest/globals') as typeof JestGlobals;
}

/** The sandbox that this code runs in, if Jest runs it. */
export function findJestSandbox(): JestSandbox | undefined {
  // In a sandbox, Node's own classes are of another realm.
  if (Script instanceof Function) return undefined;
  try {
    const { jest } = jestGlobals();
    return {
      requireActual: (specifier) => jest.requireActual(specifier),
      loaded: require.cache,
      // Jest tells since 29.4.
      hasEnded: () => jest.isEnvironmentTornDown?.() ?? false,
    };
  } catch {
    return undefined;
  }
}
