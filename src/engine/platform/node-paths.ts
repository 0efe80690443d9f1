import { posix } from '../../runtime/paths';

/** `node:path`. Node's own name for this type is gone from `@types/node` 26. */
export type PathModule = typeof posix;

/** Says where relative paths start. With a root such as `D:\`, where they start on that drive. */
export type WorkingDirectory = (root?: string) => string;

/** What Node does to a path between the caller and the system. */
export interface NodePaths {
  /** `node:path` for the platform. Its `resolve` and `relative` would ask the host for the working directory. */
  readonly module: PathModule;
  /** Whether file URLs have drive letters and hosts. */
  readonly urlsHaveDrives: boolean;
  /** `path.resolve`, from the given working directory. */
  resolve(workingDirectory: WorkingDirectory, paths: readonly string[]): string;
  /** Where resolving costs time, a shortcut: the path has no NUL or surrogate, and the system receives it as it is. */
  needsNoWork?(path: string): boolean;
  /** The path that the system receives for the caller's `path`. Errors show this one. */
  toSystemPath(path: string, workingDirectory: WorkingDirectory): string;
  /** A system path with the prefix that Node sends it with, which shows in a few results. */
  toNamespacedPath(systemPath: string): string;
  /** The target that a new link at the system path `link` stores. */
  toLinkTarget(target: string, isJunction: boolean, link: string, workingDirectory: WorkingDirectory): string;
}

export const posixPaths: NodePaths = {
  module: posix,
  urlsHaveDrives: false,
  resolve(workingDirectory, paths) {
    const isAnchored = paths.some((path) => typeof path !== 'string' || path.startsWith('/'));
    return posix.resolve(isAnchored ? '/' : workingDirectory(), ...paths);
  },
  toSystemPath: (path) => path,
  toNamespacedPath: (path) => path,
  toLinkTarget: (target) => target,
};
