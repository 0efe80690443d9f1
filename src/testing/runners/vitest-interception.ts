import { createRequire } from 'node:module';
import { IllegalStateException } from '../../engine/errors/exceptions';
import { realSystem } from '../../backends/host/real-system';
import { installFacades, type SetupOptions } from '../../interception/facades';
import { redirectNodeLoader } from '../../interception/node-loader';
import { addProject } from '../../interception/project-paths';
import { hasGracefulFs, markInstalled, reportObstacle } from '../fixture/setup';
import type { VitestRunner } from './vitest-runner';

/** The worker that runs the current test file. */
export interface VitestWorker {
  readonly pool: string | undefined;
  readonly testPath: string | undefined;
  /** Imports a module as a test file would. */
  importActual(specifier: string): Promise<{ readonly default?: unknown }>;
}

/** Vitest's own modules keep the real disk, except the one through which test files import Node's modules. */
const OWN_MODULES =
  /[\\/]node_modules[\\/](?:@vitest|vitest|vite|vite-node)[\\/](?!dist[\\/](?:module-evaluator\.js|client\.mjs))/;

const IN_VM =
  "the pools vmThreads and vmForks load modules in a way that cannot be redirected. Use pool: 'forks' or 'threads'.";
const TOO_LATE = 'node:fs was imported before the setup entry. Put the entry first in setupFiles.';

let wasGracefulFsFirst: boolean | undefined;

/** Runs before each test file. It is Node's loader that is redirected, because Vitest's mocks do not reach packages. */
export async function interceptInVitest(
  runner: VitestRunner,
  worker: VitestWorker,
  options: SetupOptions,
): Promise<void> {
  runner.startFile();
  if (worker.pool?.startsWith('vm')) {
    if (options.configuration) throw new IllegalStateException(`heapfs cannot show another platform: ${IN_VM}`);
    runner.obstacle = () => IN_VM;
    return markInstalled(runner);
  }

  wasGracefulFsFirst ??= hasGracefulFs(createRequire(options.home).cache);
  const facades = installFacades(options);
  markInstalled(runner, options.configuration);
  if (worker.testPath !== undefined) addProject(realSystem().path.dirname(worker.testPath));
  redirectNodeLoader(facades, options.home, reportObstacle, OWN_MODULES);

  let isTooLate = wasGracefulFsFirst;
  for (const name of ['fs', 'fs/promises']) {
    for (const specifier of [name, `node:${name}`]) {
      isTooLate ||= (await worker.importActual(specifier)).default !== facades.get(name);
    }
  }
  runner.obstacle = () => (isTooLate ? TOO_LATE : undefined);
}
