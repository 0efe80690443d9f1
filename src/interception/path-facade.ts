import type { PathModule } from '../engine/platform/node-paths';
import type { NodePaths } from '../engine/platform/node-paths';
import { platforms } from '../engine/platform/platforms';
import { realSystem } from '../backends/host/real-system';
import { defineLive, disguise, mirror } from './mirror';
import { isProjectPath } from './project-paths';
import type { View } from './view';

type PathCall = (...args: unknown[]) => unknown;
type Flavour = (view: View, args: readonly unknown[]) => NodePaths;

const posixPaths = (): NodePaths => platforms.linux.paths;
const windowsPaths = (): NodePaths => platforms.win32.paths;

/**
 * `node:path` for whatever system is in view at each call.
 * @param keepsProjectPaths Whether paths to the project's own files keep the host's meaning.
 */
export function createPathFacade(view: () => View | undefined, keepsProjectPaths = false): PathModule {
  const real = realSystem().path;
  const host = real.sep === '/' ? posixPaths : windowsPaths;
  const isOfProject = (argument: unknown): boolean =>
    isProjectPath((argument as { dir?: unknown } | null | undefined)?.dir ?? argument);

  const posix = facadeOf(real.posix, view, posixPaths);
  const win32 = facadeOf(real.win32, view, windowsPaths);
  const path = facadeOf(real, view, ({ platform: { paths } }, args) =>
    keepsProjectPaths && paths.module !== host().module && args.some(isOfProject) ? host() : paths,
  );
  for (const name of ['sep', 'delimiter'] as const) {
    defineLive(path, name, () => (view()?.platform.paths.module ?? real)[name]);
  }
  for (const each of [path, posix, win32]) Object.assign(each, { posix, win32 });
  return path;
}

function facadeOf(real: PathModule, view: () => View | undefined, flavour: Flavour): PathModule {
  const facade = mirror(real);
  for (const [name, original] of Object.entries(real as unknown as Record<string, PathCall>)) {
    if (typeof original !== 'function') continue;
    const call: PathCall = (...args) => {
      const current = view();
      return current ? callIn(current, flavour(current, args), name, args) : original(...args);
    };
    Reflect.set(facade, name, disguise(call, original));
  }
  return facade;
}

/** The functions that would ask the host for the working directory are given absolute paths. */
function callIn(view: View, paths: NodePaths, name: string, args: unknown[]): unknown {
  const call = Reflect.get(paths.module, name) as PathCall;
  switch (name) {
    case 'resolve':
      return resolveIn(view, paths, args);
    case 'relative':
      return call(...args.map((path) => (typeof path === 'string' ? resolveIn(view, paths, [path]) : path)));
    case 'toNamespacedPath':
    case '_makeLong': {
      const [path] = args;
      const isResolved = paths.urlsHaveDrives && typeof path === 'string' && path !== '';
      return call(isResolved ? resolveIn(view, paths, [path]) : path);
    }
    default:
      return call(...args);
  }
}

/** `path.resolve` of one flavour, which need not be the platform's own. It refuses what is not a string. */
export function resolveIn(view: View, paths: NodePaths, args: readonly unknown[]): string {
  const { workingDirectory } = view;
  const parts = args as readonly string[];
  if (paths.module === view.platform.paths.module) return paths.resolve(workingDirectory, parts);
  // As in Node, `path.posix` on Windows starts from the working directory without its drive.
  const withoutDrive = (): string =>
    workingDirectory()
      .replaceAll('\\', '/')
      .replace(/^[^/]+/, '');
  return paths.resolve((root) => (paths.urlsHaveDrives ? (root ?? workingDirectory()) : withoutDrive()), parts);
}
