import { domainToUnicode } from '../../../runtime/paths';
import type { Platform } from '../../platform/platform';
import { codedError } from '../errors/coded-errors';
import { NODE } from '../../../runtime/node-version';

/** By its shape, since it may come from another realm. The objects of the old `url.parse` are not URLs. */
export function isUrl(value: unknown): value is URL {
  const url = value as (Partial<URL> & { auth?: unknown; path?: unknown }) | null | undefined;
  return Boolean(url?.href && url.protocol && url.auth === undefined && url.path === undefined);
}

/** `url.fileURLToPath` as it works on the platform. */
export function fileUrlToPath(url: URL, platform: Platform): string {
  const { protocol, hostname, pathname } = url;
  if (protocol !== 'file:') throw codedError(TypeError, 'ERR_INVALID_URL_SCHEME', 'The URL must be of scheme file');

  if (!platform.paths.urlsHaveDrives) {
    if (hostname !== '') {
      const message = `File URL host must be "localhost" or empty on ${platform.name}`;
      throw codedError(TypeError, 'ERR_INVALID_FILE_URL_HOST', message);
    }
    if (/%2f/i.test(pathname)) throw invalidPath(url, 'must not include encoded / characters');
    return decodeURIComponent(pathname);
  }

  if (/%2f|%5c/i.test(pathname)) throw invalidPath(url, 'must not include encoded \\ or / characters');
  const path = decodeURIComponent(pathname.replaceAll('/', '\\'));
  if (hostname !== '') return `\\\\${domainToUnicode(hostname)}${path}`;
  if (!/^\\[a-z]:/i.test(path)) throw invalidPath(url, 'must be absolute');
  return path.slice(1);
}

function invalidPath(input: URL, rule: string): Error {
  const error = codedError(TypeError, 'ERR_INVALID_FILE_URL_PATH', `File URL path ${rule}`);
  return NODE.urlErrorHasInput ? Object.assign(error, { input }) : error;
}
