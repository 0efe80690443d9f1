import { dirname } from 'node:path';
import { RunnerFixtures } from '../fixture/fixtures';
import { setUp } from '../fixture/setup';
import { findMocha, whenMochaLoads } from './mocha-classes';
import { MochaRunner } from './mocha-runner';
import type { Integration } from './runner';

let integration: Integration | undefined;

/**
 * Joins heapfs to Mocha. With Node's own `--import` or `--require`, that is loaded only later.
 * @param directory That of the entry which calls.
 */
export function joinMocha(directory: string): Integration {
  if (integration) return integration;
  const runner = new MochaRunner();
  const mocha = findMocha();
  if (mocha) runner.join(mocha);
  return (integration = {
    fixtures: new RunnerFixtures(runner),
    setUp(configuration) {
      runner.isSetUpLate ??= runner.isLoadingFile;
      setUp({ runner, home: dirname(directory), configuration });
      if (!mocha) whenMochaLoads((loaded) => runner.join(loaded));
    },
  });
}
