import type { Configuration } from '../engine/config/configuration';
import { realSystem } from '../backends/host/real-system';
import { currentRun } from '../testing/fixture/current-run';
import { isOnHost } from '../testing/fixture/on-host';
import type { Run } from '../testing/fixture/run';
import type { Runner } from '../testing/runners/runner';
import { setDefaultConfiguration } from '../testing/fixture/scope';
import { createFsFacade } from './fs-facade';
import { markInstalled } from './installation';
import { createOsFacade } from './os-facade';
import { createPathFacade } from './path-facade';
import { currentPathView, followPlatformFor, installProcessView } from './process-view';
import { addProject } from './project-paths';
import { createUrlFacade } from './url-facade';
import { currentView, show } from './view';

/** What stands for each of Node's modules, by its name without `node:`. */
export type Facades = ReadonlyMap<string, object>;

/** What a setup entry says. */
export interface SetupOptions {
  /** A directory of the installed package. */
  readonly home: string;
  /** The platform to show from load on, which is also the default for `useFileSystem()`. */
  readonly configuration?: Configuration;
}

let facades: Facades | undefined;

/** The part of the set-up that is the same for every runner. What is left is to hand out the facades. */
export function installFacades(runner: Runner, { home, configuration }: SetupOptions): Facades {
  if (facades === undefined) {
    addProject(realSystem().cwd());
    addProject(home);
    facades = createFacades();
    installProcessView();
    installGetBuiltinModule(facades);
  }
  if (configuration) {
    setDefaultConfiguration(configuration);
    followPlatformFor(configuration);
    show(configuration);
  }
  markInstalled(runner);
  return facades;
}

/** The facade for a specifier such as `node:fs` or `fs`, if there is one. */
export function facadeFor(facades: Facades, specifier: unknown): object | undefined {
  return typeof specifier === 'string' ? facades.get(specifier.replace(/^node:/, '')) : undefined;
}

function createFacades(): Facades {
  const fs = createFsFacade(interceptedRun, currentConstants);
  const path = createPathFacade(currentPathView, true);
  return new Map<string, object>([
    ['fs', fs],
    ['fs/promises', fs.promises],
    ['path', path],
    ['path/posix', path.posix],
    ['path/win32', path.win32],
    ['os', createOsFacade()],
    ['url', createUrlFacade()],
  ]);
}

function currentConstants(): object {
  const view = currentView();
  return view?.fileSystem?.fs.constants ?? view?.platform.constants ?? realSystem().fs.constants;
}

function interceptedRun(): Run | undefined {
  const run = isOnHost() ? undefined : currentRun();
  return run?.settings?.intercept ? run : undefined;
}

function installGetBuiltinModule(facades: Facades): void {
  if (typeof process.getBuiltinModule !== 'function') return;
  const original: (id: string) => object | undefined = process.getBuiltinModule.bind(process);
  Reflect.set(process, 'getBuiltinModule', (id: string) => facadeFor(facades, id) ?? original(id));
}
