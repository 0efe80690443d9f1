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
