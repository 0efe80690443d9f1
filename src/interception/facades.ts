import { nodeRequire, realSystem } from '../backends/host/real-system';
import type { Configuration } from '../engine/config/configuration';
import type { FsModule } from '../engine/node/fs-module';
import type { PathModule } from '../engine/platform/node-paths';
import { platforms } from '../engine/platform/platforms';
import { createConstantsFacade } from './error-facades';
import { addConstants, createFsFacade, listConstants, type Route } from './fs-facade';
import { createOsFacade } from './os-facade';
import { createPathFacade } from './path-facade';
import { currentPathView, followPlatform } from './process-view';
import { routeCall } from './real-disk';
import { createUrlFacade } from './url-facade';
import { expectOtherPlatform } from './windows/patch-windows';
import { currentView, show } from './view';

/** What stands for each of Node's modules, by its name without `node:`. Each is made when it is first asked for. */
const MAKERS: Readonly<Record<string, () => object>> = {
  fs: () => newFsFacade(),
  'fs/promises': () => (facadeFor('fs') as FsModule).promises,
  path: () => createPathFacade(currentPathView, true),
  'path/posix': () => (facadeFor('path') as PathModule).posix,
  'path/win32': () => (facadeFor('path') as PathModule).win32,
  os: createOsFacade,
  url: createUrlFacade,
  constants: () => createConstantsFacade(sharedConstants()),
};

export const FACADE_NAMES: readonly string[] = Object.keys(MAKERS);

const facades = new Map<string, object>();
const requestListeners = new Map<string, (module: object) => void>();
let constants: object | undefined;

/** The name of a built-in module that has a facade, from a specifier such as `node:fs` or `fs`. */
export function facadeNameOf(specifier: unknown): string | undefined {
  const name = typeof specifier === 'string' ? specifier.replace(/^node:/, '') : '';
  return Object.hasOwn(MAKERS, name) ? name : undefined;
}

export function facadeFor(name: string): object {
  let facade = facades.get(name);
  if (facade === undefined) facades.set(name, (facade = MAKERS[name]!()));
  return facade;
}

/** Another object like the facade of `fs`. */
export function newFsFacade(route: Route = routeCall): FsModule {
  return createFsFacade({ route, constants: sharedConstants(), shown: () => currentView()?.fileSystem });
}

/** For a built-in module that is slow to load, or warns as it loads: calls `listener` before a program first gets it. */
export function whenRequested(specifier: `node:${string}`, listener: (module: object) => void): void {
  requestListeners.set(specifier, listener);
}

/** Each loader calls this for a specifier that has no facade. */
export function announceRequest(specifier: string): void {
  const key = specifier.startsWith('node:') ? specifier : `node:${specifier}`;
  const listener = requestListeners.get(key);
  if (listener === undefined || !realSystem().modules.Module.isBuiltin(specifier)) return;
  requestListeners.delete(key);
  listener(nodeRequire()(specifier) as object);
}

/** Gets the facades ready for file systems with this configuration, which may be for another platform than the host. */
export function prepareFor(configuration: Configuration): void {
  if (configuration.platform === realSystem().platform) return;
  followPlatform();
  if (realSystem().platform !== 'win32') expectOtherPlatform();
  const listed = { ...sharedConstants() };
  addConstants(sharedConstants(), platforms[configuration.platform].constants, currentConstants);
  listConstants(sharedConstants(), listed);
  const repeated = facades.get('constants');
  if (repeated) Object.defineProperties(repeated, Object.getOwnPropertyDescriptors(sharedConstants()));
}

/** Shows a platform from now on, wherever there is no target. */
export function showFromNowOn(configuration: Configuration): void {
  prepareFor(configuration);
  listConstants(sharedConstants(), platforms[configuration.platform].constants);
  show(configuration);
}

function sharedConstants(): object {
  if (constants) return constants;
  constants = Object.create(null) as object;
  addConstants(constants, realSystem().fs.constants, currentConstants);
  return constants;
}

function currentConstants(): object {
  const view = currentView();
  return view?.fileSystem?.fs.constants ?? view?.platform.constants ?? realSystem().fs.constants;
}
