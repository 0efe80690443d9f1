import { Failure } from '../errors/failure';
import type { Provider } from '../provider/provider';

/** A path made absolute and free of `.` and `..`, as text alone. By default it starts from the working directory. */
export function absolutePath(provider: Provider, path: string, base = workingDirectoryOf(provider)): string {
  const { pathType } = provider.configuration;
  const given = pathType.split(path);
  const start = pathType.split(base);
  const root = pathType.isAbsoluteRoot(given.root ?? '') ? given.root : start.root;
  const names = given.root === null ? [...start.names] : [];
  for (const name of given.names) {
    if (name === '..') names.pop();
    else if (name !== '.') names.push(name);
  }
  return pathType.format(root, names);
}

/** A deleted working directory has no path, so the first one stands in for it. */
export function workingDirectoryOf(provider: Provider): string {
  const path = provider.workingDirectory();
  return path instanceof Failure ? provider.configuration.workingDirectory : path;
}

/** The path with its links resolved. The file at its end, or a last link's target, need not exist. */
export function realPathOf(provider: Provider, path: string, follow: boolean): string {
  const resolver = provider.linkResolver;
  const { pathType } = provider.configuration;
  for (let hops = 0; resolver && hops <= provider.platform.limits.linkHops; hops++) {
    const real = resolver.realPath(path, follow);
    if (!(real instanceof Failure)) return real;
    const { root, names } = pathType.split(path);
    const parent = resolver.realPath(pathType.format(root, names.slice(0, -1)) || '.', true);
    if (parent instanceof Failure) break;
    const place = absolutePath(provider, names.at(-1) ?? '', parent);
    const target = follow ? resolver.readSymbolicLink(place) : Failure.notLink;
    if (target instanceof Failure) return place;
    path = pathType.split(target).root === null ? pathType.childOf(parent, target) : target;
  }
  return absolutePath(provider, path);
}
