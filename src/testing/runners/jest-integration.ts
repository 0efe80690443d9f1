import { dirname, join } from 'node:path';
import { realSystem } from '../../backends/host/real-system';
import { leadsToFacade } from '../../interception/fs-facade';
import { removePatches } from '../../interception/patches';
import { addProject } from '../../interception/project-paths';
import { RunnerFixtures } from '../fixture/fixtures';
import { setUp } from '../fixture/setup';
import { findCircus, JestRunner } from './jest-runner';
import { findJestSandbox, jestGlobals } from './jest-sandbox';
import { matchers, snapshotSerializer } from './lazy-matchers';
import type { Integration } from './runner';

let integration: Integration | undefined;

/**
 * Joins heapfs to the Jest that runs the current test file.
 * @param directory That of the entry which calls.
 */
export function joinJest(directory: string): Integration {
  if (integration) return integration;
  const circus = findCircus();
  const { describe, expect, jest } = jestGlobals();
  const runner = new JestRunner(circus, describe, replacedModule);
  runner.afterFile(removePatches);
  // With `automock`, a test would get a `useFileSystem` that does nothing.
  for (const entry of ['index', '../../index']) jest.unmock(join(directory, entry));
  expect.extend(matchers);
  expect.addSnapshotSerializer(snapshotSerializer);
  return (integration = {
    fixtures: new RunnerFixtures(runner),
    setUp(configuration) {
      setUp({ runner, home: dirname(directory), jest: findJestSandbox(), configuration });
      const { testPath } = expect.getState();
      if (testPath !== undefined) addProject(dirname(testPath));
    },
  });
}

/** Where there is no mock, heapfs itself gets the real module. */
function replacedModule(): string | undefined {
  const { fs } = realSystem().modules;
  for (const specifier of ['fs', 'node:fs', 'fs/promises', 'node:fs/promises']) {
    const given = Object(module.require(specifier)) as object;
    if (given === fs || given === fs.promises || leadsToFacade(given)) continue;
    return `jest.mock('${specifier}') replaces it. Remove that, and use jest.spyOn(fs, …) for single functions.`;
  }
  return undefined;
}
