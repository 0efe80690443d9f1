import { IllegalStateException } from '../engine/errors/exceptions';
import type { FixtureOptions } from '../testing/fixture/fixture-options';
import type { Runner } from '../testing/runners/runner';
import { followPlatformFor } from './process-view';

let installedFor: Runner | undefined;
let reportedObstacle: string | undefined;
let isReliedOn = false;

export function markInstalled(runner: Runner): void {
  installedFor = runner;
}

/** The runner whose setup entry has run. */
export function installedRunner(): Runner | undefined {
  return installedFor;
}

/** Whether a module cache holds graceful-fs, which keeps the `fs` that it was first given. */
export function hasGracefulFs(cache: object): boolean {
  return Object.keys(cache).some((file) => /[\\/]graceful-fs[\\/]/.test(file));
}

/** Says why some code gets the real `fs`. That is an error from when a test's file system is asked for, which may be now. */
export function reportObstacle(obstacle: string): void {
  if (isReliedOn) throw refusal('heapfs', obstacle);
  reportedObstacle ??= obstacle;
}

const ANY_SETUP =
  "Add 'heapfs/jest/setup' to Jest's setupFilesAfterEnv, add 'heapfs/vitest/setup' to Vitest's setupFiles, or " +
  'start Node with --import heapfs/node-test/setup.';

/**
 * Gets ready for a test's file system with these options. It throws unless every `node:fs` that the code under test
 * can get would lead there.
 */
export function requireInterception(caller: string, { configuration }: FixtureOptions, runner = installedFor): void {
  const obstacle = obstacleFor(runner);
  if (obstacle !== undefined) throw refusal(caller, obstacle);
  isReliedOn = true;
  if (configuration) followPlatformFor(configuration);
}

function obstacleFor(runner: Runner | undefined): string | undefined {
  if (installedFor === undefined) return `the setup entry has not run. ${runner?.setupAdvice ?? ANY_SETUP}`;
  if (installedFor === runner) return reportedObstacle ?? installedFor.obstacle();
  return `it is from another runner’s entry than the setup entry, which is that of ${installedFor.entry}. Use the same for both.`;
}

function refusal(caller: string, obstacle: string): Error {
  return new IllegalStateException(
    `${caller} cannot keep node:fs off the real disk: ${obstacle}\n` +
      'For a file system that node:fs does not reach, pass { intercept: false }.',
  );
}
