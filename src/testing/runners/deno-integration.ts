import { dirname } from 'node:path';
import { UnsupportedOperationException } from '../../engine/errors/exceptions';
import { guardDenoCalls } from '../../interception/deno/deno-escapes';
import { redirectDenoFiles } from '../../interception/deno/deno-files';
import { adjustDenoImports } from '../../interception/deno/deno-loader';
import { installDenoView } from '../../interception/deno/deno-view';
import { RunnerFixtures } from '../fixture/fixtures';
import { setUp } from '../fixture/setup';
import { DenoRunner } from './deno-runner';
import type { Integration } from './runner';

let integration: Integration | undefined;

/**
 * Joins heapfs to `deno test`.
 * @param directory That of the entry which calls.
 */
export function joinDeno(directory: string): Integration {
  if (integration) return integration;
  const deno = Reflect.get(globalThis, 'Deno') as Parameters<DenoRunner['join']>[0] | undefined;
  if (!deno) throw new UnsupportedOperationException('heapfs/deno runs only in Deno. Use your runner’s own entry.');
  const runner = new DenoRunner();
  let isSetUp = false;
  return (integration = {
    fixtures: new RunnerFixtures(runner),
    setUp(configuration) {
      setUp({ runner, home: dirname(directory), configuration });
      if (isSetUp) return;
      isSetUp = true;
      adjustDenoImports();
      redirectDenoFiles(deno);
      installDenoView(deno);
      guardDenoCalls(deno);
      runner.join(deno);
    },
  });
}
