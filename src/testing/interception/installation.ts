import { IllegalStateException } from '../../errors/exceptions';
import type { FixtureOptions } from '../fixture-options';
import type { Runner } from '../runners/runner';
import { followPlatformFor } from './process-view';

let installedFor: Runner | undefined;

export function markInstalled(runner: Runner): void {
  installedFor = runner;
}

/** The runner whose setup entry has run. */
export function installedRunner(): Runner | undefined {
  return installedFor;
}

const ANY_SETUP =
  "Add 'heapfs/jest/setup' to Jest's setupFilesAfterEnv, add 'heapfs/vitest/setup' to Vitest's setupFiles, or " +
  'start Node with --import heapfs/node-test/setup.';

/**
 * Gets ready for a test's file system with these options. It throws unless every `node:fs` that the code under test
 * can get would lead there.
 */
export function requireInterception(caller: string, { configuration }: FixtureOptions, runner = installedFor): void {
  const obstacle = installedFor
    ? installedFor.obstacle()
    : `the setup entry has not run. ${runner?.setupAdvice ?? ANY_SETUP}`;
  if (obstacle === undefined) return configuration && followPlatformFor(configuration);
  throw new IllegalStateException(
    `${caller} cannot keep node:fs off the real disk: ${obstacle}\n` +
      'For a file system that node:fs does not reach, pass { intercept: false }.',
  );
}
