import { dirname } from 'node:path';
import type * as JestGlobals from '@jest/globals';
import { RunnerFixtures } from '../fixture/fixtures';
import { matchers, snapshotSerializer } from '../matchers/matchers';
import { locateEntries } from '../fixture/mounts';
import { interceptInJest, keepModules, type JestFile } from './jest-interception';
import { findCircus, JestRunner } from './jest-runner';
import type { Integration } from './runner';

let integration: Integration | undefined;

/**
 * Joins heapfs to the Jest that runs the current test file.
 * @param directory That of the entry which calls.
 */
export function joinJest(directory: string): Integration {
  if (integration) return integration;
  const circus = findCircus();
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest answers this itself. It is no dependency.
  const { describe, expect, jest } = require('@jest/globals') as typeof JestGlobals;
  const home = dirname(directory);
  const file: JestFile = {
    jest,
    loaded: require.cache,
    load: (specifier) => module.require(specifier) as unknown,
    path: expect.getState().testPath,
  };
  const runner = new JestRunner(circus, describe);

  locateEntries(home);
  keepModules(file, dirname(home));
  expect.extend(matchers);
  expect.addSnapshotSerializer(snapshotSerializer);
  return (integration = {
    fixtures: new RunnerFixtures(runner),
    setUp: (configuration) => interceptInJest(runner, file, { home, configuration }),
  });
}
