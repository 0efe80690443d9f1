import { dirname } from 'node:path';
import { UnsupportedOperationException } from '../../engine/errors/exceptions';
import { guardBunCalls } from '../../interception/bun/bun-escapes';
import { redirectBunFiles, type BunFiles } from '../../interception/bun/bun-files';
import { redirectBunLoader, type MockModule } from '../../interception/bun/bun-loader';
import { RunnerFixtures } from '../fixture/fixtures';
import { setUp } from '../fixture/setup';
import { BunRunner, type BunTest } from './bun-runner';
import { matchers } from './lazy-matchers';
import type { Integration } from './runner';

interface TestModule extends BunTest {
  readonly mock: { readonly module: MockModule };
  readonly expect: { extend(matchers: object): void };
}

let integration: Integration | undefined;

/**
 * Joins heapfs to `bun test`.
 * @param directory That of the entry which calls.
 */
export function joinBun(directory: string): Integration {
  if (integration) return integration;
  const bun = Reflect.get(globalThis, 'Bun') as (BunFiles & { readonly main: string }) | undefined;
  if (!bun) throw new UnsupportedOperationException('heapfs/bun runs only in Bun. Use your runner’s own entry.');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only Bun has it.
  const test = require('bun:test') as TestModule;
  if (!('aroundEach' in (test as object))) {
    throw new UnsupportedOperationException(
      `heapfs/bun needs aroundEach from bun:test, which Bun ${process.versions.bun} lacks. Use Bun 1.5 or later.`,
    );
  }
  const runner = new BunRunner(test, () => bun.main);
  test.expect.extend(matchers);
  let isSetUp = false;
  return (integration = {
    fixtures: new RunnerFixtures(runner),
    setUp(configuration) {
      const redirectLoader = (): void => redirectBunLoader(test.mock.module);
      setUp({ runner, home: dirname(directory), configuration, redirectLoader });
      if (isSetUp) return;
      isSetUp = true;
      redirectBunFiles(bun);
      guardBunCalls(bun);
      runner.join();
    },
  });
}
