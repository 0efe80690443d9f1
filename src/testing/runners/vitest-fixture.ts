import { IllegalStateException } from '../../engine/errors/exceptions';
import type { FileSystem } from '../../engine/file-system/file-system';
import { originatingRun } from '../fixture/current-run';
import { checkFixtureOptions, type FixtureOptions } from '../fixture/fixture-options';
import { Scope } from '../fixture/scope';
import { requireInterception } from '../fixture/setup';
import type { VitestRunner } from './vitest-runner';

/** A value for `test.extend`. It is automatic, so a test that does not name it is in memory too. */
export type FileSystemFixture = [
  (context: { readonly task: unknown }, use: (disk: FileSystem) => Promise<void>) => Promise<void>,
  { auto: true },
];

/** @internal */
export function createFixture(runner: VitestRunner, standIn: FileSystem, options: FixtureOptions): FileSystemFixture {
  checkFixtureOptions('fileSystemFixture()', options);
  if (options.intercept !== false) requireInterception('fileSystemFixture()', options, runner);
  const own = { ...options };
  // Builds the files now, so that a mistake in them is reported where it was made.
  new Scope().add(own);
  runner.hasExtendedTests = true;
  runner.followTests();

  // Vitest reads the first parameter's source, and insists on a destructuring pattern.
  const setUp: FileSystemFixture[0] = ({ task }, use) => {
    const run = originatingRun();
    if (run?.kind !== 'test') {
      const { name } = task as { name: string };
      throw new IllegalStateException(`heapfs cannot follow the test “${name}”. ${runner.setupAdvice}`);
    }
    run.add(own);
    // Vitest does not tell which fixtures a test has, so those that it sets up first cannot be put in memory.
    if (run.realChange !== undefined && run.settings?.intercept) {
      throw new IllegalStateException(
        `${run.realChange} changed the real disk, because it ran before fileSystemFixture(). Put that fixture ` +
          'first in test.extend, or call useFileSystem() at the top of the file.',
      );
    }
    return use(standIn);
  };
  return [setUp, { auto: true }];
}
