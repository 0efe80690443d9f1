import { realSystem } from '../../backends/host/real-system';
import type { Configuration } from '../../engine/config/configuration';
import { IllegalStateException } from '../../engine/errors/exceptions';
import { facadeFor } from '../../interception/facades';
import { hookVitest } from '../../interception/modules/hooks/vitest-hooks';
import { addProject } from '../../interception/project-paths';
import { setUp } from '../fixture/setup';
import type { VitestRunner } from './vitest-runner';

/** The worker that runs the current test file. */
export interface VitestWorker {
  readonly pool: string | undefined;
  readonly testPath: string | undefined;
  /** Imports a module as a test file would. */
  importActual(specifier: string): Promise<{ readonly default?: unknown }>;
}

const IN_VM =
  "the pools vmThreads and vmForks load modules in a way that cannot be redirected. Use pool: 'forks' or 'threads'.";

/** Runs before each test file. It is Node's loader that is redirected, because Vitest's mocks do not reach packages. */
export async function interceptInVitest(
  runner: VitestRunner,
  worker: VitestWorker,
  { home, configuration }: { readonly home: string; readonly configuration: Configuration | undefined },
): Promise<void> {
  runner.startFile();
  if (worker.pool?.startsWith('vm')) {
    if (configuration) throw new IllegalStateException(`heapfs cannot show another platform: ${IN_VM}`);
    return void (runner.poolObstacle = IN_VM);
  }
  setUp({ runner, home, configuration });
  hookVitest();
  if (worker.testPath !== undefined) addProject(realSystem().path.dirname(worker.testPath));

  // Vitest keeps what an earlier setup file got. The second line makes up for a real `fs`, but nothing does for `path`.
  if (configuration && (await worker.importActual('node:path')).default !== facadeFor('path')) {
    throw new IllegalStateException(
      'heapfs cannot show another platform: node:path was imported before the setup entry. Put the entry first in setupFiles.',
    );
  }
}
