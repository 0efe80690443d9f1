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
  const { urlsHaveDrives, module } = platform.paths;
  const demand = (holds: boolean, part: 'SCHEME' | 'HOST' | 'PATH', message: string): void => {
    if (holds) return;
    const error = codedError(
      TypeError,
      part === 'SCHEME' ? 'ERR_INVALID_URL_SCHEME' : `ERR_INVALID_FILE_URL_${part}`,
      message,
    );
    throw part === 'PATH' && NODE.urlErrorHasInput ? Object.assign(error, { input: url }) : error;
  };
  const [encoded, separators] = urlsHaveDrives ? [/%2f|%5c/i, '\\ or /'] : [/%2f/i, '/'];
  demand(protocol === 'file:', 'SCHEME', 'The URL must be of scheme file');
  demand(urlsHaveDrives || !hostname, 'HOST', `File URL host must be "localhost" or empty on ${platform.name}`);
  demand(!encoded.test(pathname), 'PATH', `File URL path must not include encoded ${separators} characters`);

  const path = decodeURIComponent(pathname).replaceAll('/', module.sep);
  if (hostname) return `\\\\${domainToUnicode(hostname)}${path}`;
  demand(!urlsHaveDrives || /^\\[a-z]:/i.test(path), 'PATH', 'File URL path must be absolute');
  return urlsHaveDrives ? path.slice(1) : path;
}
