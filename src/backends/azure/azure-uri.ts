import { unescape } from 'node:querystring';
import { IllegalArgumentException } from '../../engine/errors/exceptions';
import type { Address } from '../../engine/provider/address';
import { containerPathType } from './container-paths';

// No error here quotes a URI or a URL, because a SAS token may be in it.

const URI = /^azb:\/\/(\/[^?#]*)?\?endpoint=([^&#]+)$/;

/** The account's URL, with no slash at its end, from `azb://?endpoint=URL` or the URI of one of its paths. */
export function endpointOf(uri: string): string {
  const [, , given = ''] = URI.exec(uri) ?? [];
  const text = /^https?%3A/i.test(given) ? unescape(given) : given;
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url === undefined || url.search || url.hash || url.username || url.password) {
    throw new IllegalArgumentException(
      'An Azure URI is azb://?endpoint=https://account.blob.core.windows.net, with nothing after the endpoint. ' +
        'Pass credentials as env: { accountName, accountKey } or { sasToken }.',
    );
  }
  return url.origin + url.pathname.replace(/\/+$/, '');
}

export function uriOf(endpoint: string): string {
  return `azb://?endpoint=${endpoint}`;
}

/** A path's URI is `azb:///container:/name?endpoint=URL`. */
export function addressOf(endpoint: string): Address {
  return {
    scheme: 'azb',
    toUri: (path) => `azb://${containerPathType.toUriPath(path)}?endpoint=${endpoint}`,
    toPath(uri) {
      const [, path] = URI.exec(uri) ?? [];
      if (endpointOf(uri) === endpoint && path !== undefined) return containerPathType.fromUriPath(path);
      throw new IllegalArgumentException(`The URI must be azb:///container:/name?endpoint=${endpoint}.`);
    },
  };
}

/** The URL of the blob at an absolute, normalized path. */
export function blobUrlOf(endpoint: string, path: string): string {
  const { root, names } = containerPathType.split(path);
  return [endpoint, ...[root?.slice(0, -1) ?? '', ...names].map(encodeURIComponent)].join('/');
}

/** Each way to split a blob URL into an endpoint and a path. An emulator's endpoint has the account's name in it. */
export function readingsOf(blobUrl: string): { endpoint: string; path: string }[] {
  if (!/^https?:\/\//i.test(blobUrl) || !URL.canParse(blobUrl))
    throw new IllegalArgumentException('A blob URL starts with https:// or http://.');
  const { origin, pathname } = new URL(blobUrl);
  const names = pathname.split('/').filter((name) => name !== '');
  return names.map((container, index) => ({
    endpoint: [origin, ...names.slice(0, index)].join('/'),
    path: [`${container}:`, ...names.slice(index + 1).map((name) => unescape(name))].join('/'),
  }));
}
