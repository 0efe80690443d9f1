import type { Buffer } from 'node:buffer';
import type { URL } from 'node:url';
import { url } from '../backends/host/built-ins';
import { fileUrlToPath } from '../engine/node/arguments/file-url';
import { platforms } from '../engine/platform/platforms';
import { realSystem } from '../backends/host/real-system';
import { disguise, mirror } from './mirror';
import { resolveIn } from './path-facade';
import { currentPathView } from './process-view';
import { isProjectOnDrive, isProjectPath } from './project-paths';
import { currentView } from './view';

interface UrlOptions {
  readonly windows?: boolean;
}

type ToPath = (fileUrl: unknown, options?: UrlOptions) => string | Buffer;

/** `node:url`, with the file URLs of whatever system is in view at each call. */
export function createUrlFacade(): typeof url {
  const facade = mirror(url);
  facade.pathToFileURL = disguise(pathToFileURL, url.pathToFileURL);
  for (const name of ['fileURLToPath', 'fileURLToPathBuffer']) {
    const original = name === 'fileURLToPath' ? fileURLToPath : (Reflect.get(url, name) as ToPath | undefined);
    if (original === undefined) continue;
    const toPath: ToPath = (fileUrl, options) =>
      original(fileUrl, options?.windows === undefined ? optionsFor(fileUrl) : options);
    Reflect.set(facade, name, disguise(toPath, original));
  }
  return facade;
}

/** `url.fileURLToPath` on the system that is in view. */
export function shownPathOf(fileUrl: URL): string {
  return fileURLToPath(fileUrl, optionsFor(fileUrl));
}

/** Deno's own function takes no options. */
function fileURLToPath(fileUrl: unknown, options: UrlOptions | undefined = undefined): string {
  const path = url.fileURLToPath(fileUrl as URL, options);
  if (!process.versions.deno || options?.windows === undefined) return path;
  return fileUrlToPath(new url.URL(String(fileUrl)), options.windows ? platforms.win32 : platforms.linux);
}

function optionsFor(fileUrl: unknown): UrlOptions | undefined {
  const view = currentView();
  return view && !projectPathOf(fileUrl) ? { windows: view.platform.paths.urlsHaveDrives } : undefined;
}

/** The host's path for a file URL in the project, as `import.meta.url` is. */
export function projectPathOf(fileUrl: unknown): string | undefined {
  try {
    const path = url.fileURLToPath(String(fileUrl));
    return isProjectPath(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

function pathToFileURL(path: string, options?: UrlOptions): URL {
  const view = currentPathView();
  if (!view || typeof path !== 'string') return url.pathToFileURL(path, options);
  const isOfHost = isProjectPath(path) && !isProjectOnDrive() ? realSystem().platform === 'win32' : undefined;
  const windows = options?.windows ?? isOfHost ?? view.platform.paths.urlsHaveDrives;
  const { paths } = windows ? platforms.win32 : platforms.linux;
  const resolved = resolveIn(view, paths, [path]);
  const keepsSeparator = (windows ? /[\\/]$/ : /\/$/).test(path) && !resolved.endsWith(paths.module.sep);
  const result = url.pathToFileURL(keepsSeparator ? resolved + paths.module.sep : resolved, { windows });
  // On another system, Node gives the root of a drive a second slash.
  if (windows) result.pathname = result.pathname.replace(/\/\/$/, '/');
  return result;
}
