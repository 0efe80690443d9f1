import { dirname, sep } from 'node:path';
import { afterExit } from '../../interception/process-listeners';
import { RunnerFixtures } from '../fixture/fixtures';
import { setUp } from '../fixture/setup';
import { saveCodeCache } from './code-cache';
import { NodeTestRunner } from './node-test-runner';
import type { Integration } from './runner';

let integration: Integration | undefined;

/**
 * Joins heapfs to `node:test`, which does nothing until a test is declared. So this serves a program without a runner too.
 * @param directory That of the entry which calls.
 */
export function joinNodeTest(directory: string): Integration {
  if (integration) return integration;
  const runner = new NodeTestRunner();
  afterExit(saveCodeCache);
  return (integration = {
    fixtures: new RunnerFixtures(runner),
    setUp(configuration) {
      // Node links all that an ES module imports before it runs any of it, and by then has put the entry in this cache.
      runner.isSetUpLate ??= `${directory}${sep}index.js` in require.cache;
      setUp({ runner, home: dirname(directory), configuration });
    },
  });
}
