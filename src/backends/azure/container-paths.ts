import { posix } from 'node:path';
import { InvalidPathException } from '../../engine/errors/exceptions';
import { PathType, type ParsedPath } from '../../engine/path/path-type';
import { posixPaths, type NodePaths } from '../../engine/platform/node-paths';

/** `container:`, or `/` for the root of the container that the working directory is in. */
const ROOT = /^(?:[^/:]+:(?=\/|$)|\/)/;

/** Paths such as `photos:/2024/a.jpg`. Unlike other roots, `photos:` does not end in the separator. */
class ContainerPathType extends PathType {
  constructor() {
    super(true, '/');
  }

  rootOf(path: string): string {
    return ROOT.exec(path)?.[0] ?? '';
  }

  override isAbsoluteRoot(root: string): boolean {
    return root.endsWith(':');
  }

  override parsePath(path: string): ParsedPath {
    const colon = path.indexOf(':', this.rootOf(path).length);
    if (colon >= 0) throw new InvalidPathException(path, 'A colon may stand only at the end of the root', colon);
    return super.parsePath(path);
  }

  override format(root: string | null, names: readonly string[]): string {
    return root !== null && this.isAbsoluteRoot(root) ? [root, ...names].join('/') : super.format(root, names);
  }

  override childOf(directory: string, name: string): string {
    return directory === '' || directory.endsWith('/') ? directory + name : `${directory}/${name}`;
  }
}

export const containerPathType: PathType = new ContainerPathType();

const hasContainer = (path: string): boolean => containerPathType.rootOf(path).endsWith(':');

/** `node:path` as on unix, but a container makes a path absolute. */
export const containerPaths: NodePaths = {
  ...posixPaths,
  module: { ...posix, isAbsolute: (path) => posix.isAbsolute(path) || hasContainer(path) },
  resolve(workingDirectory, paths) {
    const last = paths.findLastIndex((path) => typeof path === 'string' && hasContainer(path));
    const start = paths[last] ?? workingDirectory();
    const root = containerPathType.rootOf(start);
    const below = posix.resolve(`/${start.slice(root.length)}`, ...paths.slice(last + 1));
    return below === '/' ? root : root + below;
  },
};
