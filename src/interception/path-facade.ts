import type { Call } from '../engine/node/forms';
import type { NodePaths, PathModule } from '../engine/platform/node-paths';
import { platforms } from '../engine/platform/platforms';
import { realSystem } from '../backends/host/real-system';
import { defineLive, disguise, mirror } from './mirror';
import { isProjectOnDrive, isProjectPath } from './project-paths';
import type { View } from './view';

type ViewCall = (view: View, name: string, args: unknown[]) => unknown;

const posixPaths = (): NodePaths => platforms.linux.paths;
const windowsPaths = (): NodePaths => platforms.win32.paths;

/**
 * `node:path` for whatever system is in view at each call.
 * @param keepsProjectPaths Whether paths to the project's own files keep the host's meaning.
 */
export function createPathFacade(view: () => View | undefined, keepsProjectPaths = false): PathModule {
  const real = realSystem().path;
  const posix = facadeOf(real.posix, view, (current, name, args) => callIn(current, posixPaths(), name, args));
  const win32 = facadeOf(real.win32, view, (current, name, args) => callIn(current, windowsPaths(), name, args));
  const path = facadeOf(real, view, (current, name, args) => {
    const { paths } = current.platform;
    const meetsProject = keepsProjectPaths && paths.module.sep !== real.sep && args.some(keepsHostsMeaning);
    return meetsProject ? callWithProjectPath(current, name, args) : callIn(current, paths, name, args);
  });
  for (const name of ['sep', 'delimiter'] as const) {
    defineLive(path, name, () => (view()?.platform.paths.module ?? real)[name]);
  }
  for (const each of [path, posix, win32]) Object.assign(each, { posix, win32 });
  return path;
}

function facadeOf(real: PathModule, view: () => View | undefined, callInView: ViewCall): PathModule {
  const facade = mirror(real);
  for (const [name, original] of Object.entries(real as unknown as Record<string, Call>)) {
    if (typeof original !== 'function') continue;
    const call: Call = (...args) => {
      const current = view();
      return current ? callInView(current, name, args) : original(...args);
    };
    Reflect.set(facade, name, disguise(call, original));
  }
  return facade;
}

function keepsHostsMeaning(argument: unknown): boolean {
  return !isProjectOnDrive() && isProjectPath((argument as { dir?: unknown } | null | undefined)?.dir ?? argument);
}

/** The result has the host's form only if it starts from the project's path. */
function callWithProjectPath(view: View, name: string, args: unknown[]): unknown {
  const { paths } = view.platform;
  const host = realSystem().path.sep === '/' ? posixPaths() : windowsPaths();
  if (name === 'relative' && !args.every(keepsHostsMeaning)) return relativeAcross(view, args);
  const isAbsolute = (each: unknown): boolean =>
    keepsHostsMeaning(each) || (typeof each === 'string' && paths.module.isAbsolute(each));
  const start = name === 'resolve' ? args.findLast(isAbsolute) : args.find((each) => each !== '');
  if (!keepsHostsMeaning(start)) return callIn(view, paths, name, args);
  // What is joined to it may come from an earlier call, in the platform's form.
  const joined = (each: unknown): unknown =>
    typeof each === 'string' && each !== start ? each.replaceAll(paths.module.sep, host.module.sep) : each;
  return callIn(view, host, name, name === 'join' || name === 'resolve' ? args.map(joined) : args);
}

/** Between a path of the project and one of the platform, which outside a test stands for a real one. */
function relativeAcross(view: View, args: unknown[]): unknown {
  const { paths } = view.platform;
  if (view.fileSystem || args.some((each) => typeof each !== 'string')) return callIn(view, paths, 'relative', args);
  const host = realSystem().path;
  const [from = '', to = ''] = args.map((each) =>
    keepsHostsMeaning(each) ? (each as string) : view.mapping.toHost(resolveIn(view, paths, [each])),
  );
  return host.relative(from, to).replaceAll(host.sep, paths.module.sep);
}

/** The functions that would ask the host for the working directory are given absolute paths. */
function callIn(view: View, paths: NodePaths, name: string, args: unknown[]): unknown {
  const call = Reflect.get(paths.module, name) as Call;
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
