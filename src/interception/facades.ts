import type { Configuration } from '../engine/config/configuration';
import { realSystem } from '../backends/host/real-system';
import { createFsFacade } from './fs-facade';
import { createOsFacade } from './os-facade';
import { createPathFacade } from './path-facade';
import { currentPathView, followPlatformFor, installProcessView } from './process-view';
import { addProject } from './project-paths';
import { currentTarget } from './target';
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
  /** Whether `process` is a copy, as under Jest. */
  readonly isInSandbox?: boolean;
}

let facades: Facades | undefined;

/** The part of the set-up that is the same for every runner. What is left is to hand out the facades. */
export function installFacades({ home, configuration, isInSandbox = false }: SetupOptions): Facades {
  if (facades === undefined) {
    addProject(realSystem().cwd());
    addProject(home);
    facades = createFacades();
    installProcessView(isInSandbox);
    installGetBuiltinModule(facades);
  }
  if (configuration) {
    followPlatformFor(configuration);
    show(configuration);
  }
  return facades;
}

/** The facade for a specifier such as `node:fs` or `fs`, if there is one. */
export function facadeFor(facades: Facades, specifier: unknown): object | undefined {
  return typeof specifier === 'string' ? facades.get(specifier.replace(/^node:/, '')) : undefined;
}

function createFacades(): Facades {
  const fs = createFsFacade(currentTarget, currentConstants);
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

function installGetBuiltinModule(facades: Facades): void {
  if (typeof process.getBuiltinModule !== 'function') return;
  const original: (id: string) => object | undefined = process.getBuiltinModule.bind(process);
  Reflect.set(process, 'getBuiltinModule', (id: string) => facadeFor(facades, id) ?? original(id));
}
