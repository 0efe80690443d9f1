/** What a request asks for. */
interface RequestTarget {
  /** Decoded, and none of them empty. They may be anything else, also `..` or text with a slash. */
  readonly names: readonly string[];
  readonly endsInSlash: boolean;
  /** As it came, with its `?`, or empty. */
  readonly query: string;
}

/** Takes `request.url` apart, or gives `undefined` if it is malformed. A `URL` would take `//a` for a host. */
export function parseTarget(url: string): RequestTarget | undefined {
  const [, origin, path = '', query = ''] = /^(https?:\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?$/i.exec(url) ?? [];
  const isBareOrigin = origin !== undefined && path === '';
  if (!path.startsWith('/') && !isBareOrigin) return undefined;
  try {
    const names = path.split('/').filter((name) => name !== '');
    return { names: names.map(decodeURIComponent), endsInSlash: isBareOrigin || path.endsWith('/'), query };
  } catch {
    return undefined;
  }
}

/** The path of a directory's URL. It never starts with two slashes, so it cannot lead to another host. */
export function directoryUrl(names: readonly string[]): string {
  return `/${names.map((name) => `${encodeURIComponent(name)}/`).join('')}`;
}
