import { Configuration } from '../../../engine/config/configuration';
import { FileSystem } from '../../../engine/file-system/file-system';
import { MemoryProvider } from '../../../engine/memory/memory-provider';
import type { NodePaths } from '../../../engine/platform/node-paths';
import type { Permissions, User } from '../../../engine/platform/permissions';
import { platforms } from '../../../engine/platform/platforms';
import { followWorkingDirectory } from './working-directory';

/** What a volume asks of `process`. */
export interface IProcess {
  /** Where relative paths start. It is asked at each call. */
  cwd(): string;
  /** With `win32`, a path may have backslashes and a drive letter, which is dropped. */
  readonly platform?: string;
  getuid?(): number;
  getgid?(): number;
}

/**
 * An empty Linux file system with memfs's defaults: the user and working directory of the process, and no umask.
 * @internal
 */
export function newVolumeDisk(host: IProcess): FileSystem {
  const configuration = Configuration.unix()
    .toBuilder()
    .setWorkingDirectory('/')
    .setUser({ uid: host.getuid?.() ?? 0, gid: host.getgid?.() ?? 0 })
    .setUmask(0)
    .build();
  const { linux } = platforms;
  const paths = host.platform === 'win32' ? acceptingWindowsPaths(linux.paths) : linux.paths;
  const permissions = enforcedOn(configuration.user, linux.permissions);
  const provider = MemoryProvider.create(configuration, { ...linux, paths, permissions });
  followWorkingDirectory(provider, () => paths.resolve(() => '/', [host.cwd()]));
  return new FileSystem(provider);
}

/** Modes bind this user even if it is root, so that a test for EACCES also passes in a container. */
function enforcedOn(user: User, permissions: Permissions): Permissions {
  if (user.uid !== 0) return permissions;
  const commoner = { ...user, uid: -1 };
  return {
    ...permissions,
    allows(caller, file, wanted) {
      if (caller !== user) return permissions.allows(caller, file, wanted);
      const { kind, mode, uid, gid } = file;
      return permissions.allows(commoner, { kind, mode, gid, uid: uid === 0 ? commoner.uid : uid }, wanted);
    },
  };
}

function acceptingWindowsPaths(paths: NodePaths): NodePaths {
  const toPosix = (path: string): string => path.replace(/^[a-z]:/i, '').replaceAll('\\', '/');
  return {
    ...paths,
    resolve: (workingDirectory, parts) => paths.resolve(workingDirectory, parts.map(toPosix)),
    toSystemPath: toPosix,
    toLinkTarget: toPosix,
  };
}
