import { dirname } from 'node:path';
import { RunnerFixtures } from '../fixtures';
import { installFacades } from '../interception/facades';
import { redirectNodeLoader } from '../interception/node-loader';
import { locateEntries } from '../mounts';
import type { Connection } from './connection';
import { NodeTestRunner } from './node-test-runner';

let connection: Connection | undefined;

/**
 * Joins heapfs to `node:test`, which does nothing until a test is declared. So this serves a program without a runner too.
 * @param directory That of the entry which calls.
 */
export function connectToNodeTest(directory: string): Connection {
  if (connection) return connection;
  const home = dirname(directory);
  const runner = new NodeTestRunner();
  locateEntries(home);
  return (connection = {
    fixtures: new RunnerFixtures(runner),
    setUp: (configuration) => redirectNodeLoader(installFacades(runner, { home, configuration }), home),
  });
}
