// Joins heapfs to Vitest. It is CommonJS, so Node loads it once however often Vitest evaluates the ES modules beside it.
import { dirname } from 'node:path';
import { Configuration } from '../../engine/config/configuration';
import type { FixtureOptions } from '../../testing/fixture/fixture-options';
import { RunnerFixtures, type Fixtures } from '../../testing/fixture/fixtures';
import { createFixture, type FileSystemFixture } from '../../testing/runners/vitest-fixture';
import { interceptInVitest, type VitestWorker } from '../../testing/runners/vitest-interception';
import { VitestRunner, type VitestApi } from '../../testing/runners/vitest-runner';

export * from '../../testing/public';

/** heapfs, joined to the Vitest of this worker. */
export interface Integration extends Fixtures {
  fileSystemFixture(this: void, options?: FixtureOptions): FileSystemFixture;
  setUp(worker: VitestWorker, preset?: 'unix' | 'osX' | 'windows'): Promise<void>;
}

const home = dirname(__dirname);
let integration: Integration | undefined;

export function joinVitest(vitest: VitestApi): Integration {
  if (integration) return integration;
  const runner = new VitestRunner(vitest);
  const fixtures = new RunnerFixtures(runner);
  return (integration = {
    useFileSystem: fixtures.useFileSystem,
    describeEachPlatform: fixtures.describeEachPlatform,
    fileSystemFixture: (options = {}) => createFixture(runner, fixtures.standIn, options),
    setUp: (worker, preset) =>
      interceptInVitest(runner, worker, { home, configuration: preset && Configuration[preset]() }),
  });
}
