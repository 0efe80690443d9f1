// Node keeps each ES module for ever, by its URL. So the URL of a module in memory names its space in the query.
import { fileURLToPath, pathToFileURL, URL } from 'node:url';
import { realSystem } from '../../backends/host/real-system';
import { OWN_URL } from './hooks/own-url';
import type { OwnModule } from './locate';
import { ModuleSpace } from './module-space';
import type { Request, Style } from './request';

/** A module in memory that `import` has asked for. */
export interface ImportedModule extends OwnModule {
  /** Whether Vitest asked, which allows more than Node does. */
  readonly isLenient: boolean;
}

/** A request of `import`, with the query and the fragment of its specifier. */
export interface UrlRequest extends Request {
  readonly suffix: string;
}

const DRIVE = /^\/[a-z]:/i;

export function fileUrlOf({ space, file }: OwnModule, suffix = ''): string {
  return pathToFileURL(file, { windows: space.layers.path.sep === '\\' }).href + suffix;
}

export function ownUrlOf(module: ImportedModule, suffix = ''): string {
  const url = new URL(fileUrlOf(module, suffix));
  url.search += `${url.search && '&'}heapfs=${module.space.id}${module.isLenient ? 'v' : ''}`;
  return url.href;
}

export function moduleAt(url: string | undefined): ImportedModule | undefined {
  const [, id, leniency] = OWN_URL.exec(url ?? '') ?? [];
  const space = id === undefined ? undefined : ModuleSpace.withId(Number(id));
  return space && { space, file: space.layers.toShown(pathOfUrl(url!)), isLenient: leniency === 'v' };
}

/** In the form of the system that the URL is for. */
export function pathOfUrl(url: string): string {
  const { host, pathname } = new URL(url);
  return fileURLToPath(url, { windows: host !== '' || DRIVE.test(pathname) });
}

/**
 * Nothing for what is no file or package, such as `data:`, or is not well formed. The usual loader answers for that.
 * @param importer A path, or a file URL. That of `--import` is a directory's.
 */
export function requestForUrl(specifier: string, importer: string, style: Style): UrlRequest | undefined {
  try {
    const base = importer.startsWith('file:') ? importer : urlOfPath(importer);
    const request = { specifier, importer: pathOfUrl(base).replace(/[\\/]$/, '$&index.js'), style, suffix: '' };
    if (!/^(?:\.{0,2}\/|\.\.?$|file:)/.test(specifier)) return URL.canParse(specifier) ? undefined : request;
    const { href, search, hash } = new URL(specifier, base);
    return { ...request, path: pathOfUrl(href), suffix: search + hash };
  } catch {
    return undefined;
  }
}

export function urlOfPath(path: string): string {
  return pathToFileURL(path, { windows: !path.startsWith('/') || realSystem().platform === 'win32' }).href;
}
