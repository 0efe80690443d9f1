import { Configuration } from '../../engine/config/configuration';
import { Feature } from '../../engine/config/feature';
import { exceedsBytes } from '../../engine/path/name-bytes';
import { PathType } from '../../engine/path/path-type';
import { linux } from '../../engine/platform/linux';
import type { Platform } from '../../engine/platform/platform';
import type { ArchiveFile } from './archive-file';
import { MAX_PATH_BYTES } from './archive-index';
import { MAX_WHOLE_SIZE } from './format/compression';
import type { ZipSettings } from './zip-options';
import { zipView } from './zip-view';

/** A backslash is a separator too, as in the JDK, so that a relative path from Windows can be used as it is. */
class ZipPathType extends PathType {
  constructor() {
    super(false, '/', '\\');
  }

  rootOf(path: string): string {
    return path.startsWith('/') ? '/' : '';
  }
}

export const zipPathType: PathType = new ZipPathType();

export function zipConfiguration(file: ArchiveFile, { hasPosixView, owner, group }: ZipSettings): Configuration {
  const builder = Configuration.builder(zipPathType)
    .setRoots('/')
    .setSupportedFeatures(Feature.FILE_CHANNEL)
    .setAttributeViews(hasPosixView ? 'posix' : 'basic')
    .addAttributeProvider(zipView)
    .setFileTimeSource(file.clock)
    .setUser({ uid: file.owner.id, gid: file.group.id })
    .setMaxSize(Number.MAX_SAFE_INTEGER)
    .setUmask(0);
  if (hasPosixView) {
    builder.setDefaultAttributeValue('owner:owner', owner ?? file.owner.name);
    builder.setDefaultAttributeValue('posix:group', group ?? file.group.name);
  }
  return builder.build();
}

/** Linux's rules for names and directories, without those that an archive does not have. */
export function zipPlatform({ maxEntrySize }: ZipSettings): Platform {
  return {
    ...linux,
    permissions: {
      allows: () => true,
      allowsRemoval: () => true,
      allowsHardLink: () => true,
      actsAsOwner: () => true,
      ofNew: ({ uid, gid }, _kind, mode) => ({ mode: mode & 0o7777, uid, gid }),
      modeAfterChange: (_user, _file, mode) => mode & 0o7777,
      modeAfterWrite: (_user, { mode }) => mode,
      afterOwnerChange: (_user, file, uid = file.uid, gid = file.gid) => ({ mode: file.mode, uid, gid }),
    },
    limits: {
      ...linux.limits,
      checkName: () => undefined,
      isPathTooLong: (path) => exceedsBytes(path, MAX_PATH_BYTES),
      fileSize: Math.min(maxEntrySize, MAX_WHOLE_SIZE),
    },
    presentation: { ...linux.presentation, directorySize: () => 0 },
    // No path has a NUL in it, so `/dev/null` is an entry like any other.
    environment: { ...linux.environment, nullDevice: '\0null' },
  };
}
