import { AsyncLocalStorage } from 'node:async_hooks';
import { install, otherCopy } from '../../../interception/install';
import { removePatches } from '../../../interception/patches';
import { findJestSandbox, jestGlobals } from '../../runners/jest-sandbox';
import { keepMochaOnHost } from '../../runners/mocha-own-work';
import { nodeModules, withEarlyModules, type Modules } from './early-modules';
import { jestImportsUpdater } from './jest-imports';

/**
 * Makes `node:fs` ready for `mock()`. It is done as the entry loads, so that later modules get the new functions.
 * @param home The directory of the entries.
 * @returns What is left to do at each `mock()`, if anything.
 */
export function setUpMockFs(home: string): (() => void) | undefined {
  if (otherCopy() !== undefined) return undefined;
  const jest = findJestSandbox();
  const installLate = (): void => install({ home, jest, isLate: true });
  if (!jest) {
    withEarlyModules(nodeModules(), installLate);
    return void keepMochaOnHost();
  }
  removePatchesOfEarlierSandbox();
  const updateImports = jestImportsUpdater(jest, withEarlyModules(jestModules(jest.loaded), installLate));
  updateImports();
  return updateImports;
}

/** With no setup entry, nothing tells that a test file has ended. Each file's patches would wrap those of the last. */
function removePatchesOfEarlierSandbox(): void {
  // Node's classes are the same in every sandbox.
  const shared = AsyncLocalStorage as unknown as Partial<Record<symbol, () => void>>;
  const key = Symbol.for('heapfs.removeLatePatches');
  if (shared[key] !== removePatches) shared[key]?.();
  shared[key] = removePatches;
}

function jestModules(cache: object): Modules {
  return {
    cache: cache as Modules['cache'],
    loadAgain(files) {
      const { jest } = jestGlobals();
      let loaded: unknown[] = [];
      if (files.length > 0) jest.isolateModules(() => void (loaded = files.map((file) => jest.requireActual(file))));
      return loaded;
    },
  };
}
