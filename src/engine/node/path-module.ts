import type { PathModule } from '../platform/node-paths';
import type { ProcessState } from './context';

/** `node:path` for one file system: its platform's flavour, starting from its working directory. */
export function createPathModule({ sync: context }: ProcessState): PathModule {
  const { module } = context.platform.paths;
  const resolve = (...paths: string[]): string => context.resolve(...paths);
  // What is not a string goes on unresolved, to be refused or returned as Node does it.
  const absolute = (path: string): string => (typeof path === 'string' ? resolve(path) : path);
  const toNamespacedPath = (path: string): string =>
    module.toNamespacedPath(typeof path === 'string' ? context.toSystemPath(path) : path);

  const path = {
    ...module,
    resolve,
    relative: (from: string, to: string) => module.relative(absolute(from), absolute(to)),
    toNamespacedPath,
    _makeLong: toNamespacedPath,
  };
  return Object.assign(path, module === module.win32 ? { win32: path } : { posix: path });
}
