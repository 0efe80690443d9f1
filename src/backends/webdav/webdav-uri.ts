import { IllegalArgumentException } from '../../engine/errors/exceptions';

/** A `webdav://` or `webdavs://` URI in one spelling, with no slash at its end. Its errors never quote it. */
export function normalizeUri(uri: string): string {
  const text = uri.replace(/^webdav/, 'http');
  const url = /^https?:\/\/[^/]/.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url?.username || url?.password)
    throw new IllegalArgumentException('A WebDAV URI must not hold credentials. Pass { username, password } as env.');
  if (url === undefined || /[?#]/.test(text))
    throw new IllegalArgumentException('A WebDAV URI is webdav://host:port/base or webdavs://…, with no ? or #.');
  const names = url.pathname.split('/').filter((name) => name !== '');
  return [url.origin.replace(/^http/, 'webdav'), ...names].join('/');
}

/** The URIs of the file systems that `uri` could lie in, longest first. */
export function basesOf(uri: string): string[] {
  const parts = normalizeUri(uri).split('/');
  const prefixes = parts.map((_part, index) => parts.slice(0, index + 1).join('/'));
  // The first two are the scheme and its slash.
  return prefixes.slice(2).reverse();
}
