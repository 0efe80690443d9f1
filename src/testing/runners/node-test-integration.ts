import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { RunnerFixtures } from '../fixture/fixtures';
import { installFacades } from '../../interception/facades';
import { redirectNodeLoader } from '../../interception/node-loader';
import { locateEntries } from '../fixture/mounts';
import { hasGracefulFs, installedRunner, markInstalled, reportObstacle } from '../fixture/setup';
import { NodeTestRunner } from './node-test-runner';
import type { Integration } from './runner';

const TOO_LATE =
  'modules were loaded before the setup entry, and have the real one. Importing the entry from a file is too late. ' +
  'Start Node with --import heapfs/node-test/setup, ahead of your own --import and --require.';

let integration: Integration | undefined;

/**
 * Joins heapfs to `node:test`, which does nothing until a test is declared. So this serves a program without a runner too.
 * @param directory That of the entry which calls.
 */
export function joinNodeTest(directory: string): Integration {
  if (integration) return integration;
  const home = dirname(directory);
  const runner = new NodeTestRunner();
  locateEntries(home);
  return (integration = {
    fixtures: new RunnerFixtures(runner),
    setUp(configuration) {
      // Node links all that an ES module imports before it runs any of it, and by then has put the entry in this cache.
      const { cache } = createRequire(home);
      if (!installedRunner() && (join(directory, 'index.js') in cache || hasGracefulFs(cache)))
        reportObstacle(TOO_LATE);
      redirectNodeLoader(installFacades({ home, configuration }), home, reportObstacle);
      markInstalled(runner, configuration);
    },
  });
}
