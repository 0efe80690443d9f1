import { illegalArgument } from '../errors/illegal-argument';
import type { PathType } from '../path/path-type';

/** How the paths of one file system are written as URIs. No URI holds a credential. */
export interface Address {
  readonly scheme: string;
  /** The URI of an absolute path. */
  toUri(path: string): string;
  /** The inverse of `toUri`. Throws an `IllegalArgumentException` for a URI of another file system. */
  toPath(uri: string): string;
}

/** URIs that are `base` followed by the path, such as `heapfs://name` and `/a/b`. */
export function addressUnder(base: string, pathType: PathType): Address {
  return {
    scheme: base.slice(0, base.indexOf(':')),
    toUri: (path) => base + pathType.toUriPath(path),
    toPath(uri) {
      const path = uri.slice(base.length) || '/';
      if (uri.startsWith(base) && /^\/[^?#]*$/.test(path)) return pathType.fromUriPath(path);
      throw illegalArgument('The URI', `under ${base}/, with no query or fragment`, uri);
    },
  };
}
