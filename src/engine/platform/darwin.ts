import { Failure } from '../errors/failure';
import { byteLengthOf, compareBytes, exceedsBytes } from '../path/name-bytes';
import { PathNormalization } from '../path/path-normalization';
import { POSIX_CONSTANTS } from './constants';
import { ErrorCodes } from './error-codes';
import { linux } from './linux';
import { posixPaths } from './node-paths';
import type { Platform } from './platform';
import { lengthRule } from './portability';
import { posixPermissions } from './posix-permissions';
import { darwinWatching } from './watching';

const NAME_LENGTH = 255;
const PATH_BYTES = 1023;
const NOT_A_CHARACTER = /[\p{Surrogate}\p{Unassigned}]/u;

/** macOS, with APFS. Read from sources: see docs/platforms.md. */
export const darwin: Platform = {
  name: 'darwin',

  errors: new ErrorCodes('darwin', {
    mkdir: { isRoot: 'EEXIST' },
    unlink: { isDirectory: 'EPERM' },
    ftruncate: { wrongOpenMode: 'EINVAL' },
    copyfile: { unsupported: 'ENOSYS' },
    sendfile: { isDirectory: 'ENOTSUP' },
  }),

  constants: {
    ...POSIX_CONSTANTS,
    O_NONBLOCK: 0x4,
    O_APPEND: 0x8,
    O_SYNC: 0x80,
    O_NOFOLLOW: 0x100,
    O_CREAT: 0x200,
    O_TRUNC: 0x400,
    O_EXCL: 0x800,
    O_NOCTTY: 0x20000,
    O_DIRECTORY: 0x100000,
    O_SYMLINK: 0x200000,
    O_DSYNC: 0x400000,
  },

  permissions: {
    ...posixPermissions,
    ofNew: (user, kind, requested, umask, directory) => ({
      mode: requested & ~umask & (kind === 'file' ? 0o6777 : 0o777),
      uid: user.uid,
      gid: directory.gid,
    }),
  },

  limits: {
    checkName(name) {
      if (name.length > NAME_LENGTH) return Failure.nameTooLong;
      return NOT_A_CHARACTER.test(name) ? Failure.illegalEncoding : undefined;
    },
    isPathTooLong: (path) => exceedsBytes(path, PATH_BYTES),
    workingDirectoryLength: Infinity,
    linkHops: 32,
    absoluteLinkCost: 1,
    hardLinks: 32_767,
    fileSize: Number.MAX_SAFE_INTEGER,
  },

  rules: {
    ...linux.rules,
    trailingSeparatorAlwaysFollows: true,
    trailingSeparatorForbidsCreation: false,
    opensDirectory: ({ write, truncate }) => !write && !truncate,
    appendOverridesPosition: false,
    hardLinkFollowsLink: true,
    renameWritesDirectories: true,
    renameAlwaysRespells: false,
    birthPrecedesModification: true,
  },

  presentation: {
    compareNames: compareBytes,
    directorySize: (entries) => 64 + 32 * entries,
    directoryLinks: (entries) => 2 + entries,
    timeResolution: 1,
    timeRange: [-9_223_372_036, 9_223_372_036],
    fileSystemType: 26,
    countsInodes: true,
  },

  paths: posixPaths,

  libuv: {
    followsRunningVersion: false,
    copiesInOneCall: false,
    resolvesNameByName: false,
    ignoresOwnerChanges: false,
    skipsStuckDirectories: true,
  },

  watching: darwinWatching,

  environment: {
    lineEnding: '\n',
    nullDevice: '/dev/null',
    temporaryDirectory: () => '/var/folders/zz/heapfs/T',
    homeDirectory: (user) => (user.uid === 0 ? '/var/root' : `/Users/${user.name}`),
    systemLinks: { into: 'private', modes: { etc: 0o755, tmp: 0o1777, var: 0o755 } },
    umaskBits: 0o777,
  },

  portability: {
    title: 'macOS',
    normalizations: [PathNormalization.NFD_LATEST, PathNormalization.CASE_FOLD_UNICODE],
    nameRules: [
      lengthRule('name', NAME_LENGTH, 'characters', (name) => name.length),
      {
        reason: 'invalidUnicode',
        check: (name) => NOT_A_CHARACTER.test(name) && 'a name must be UTF-8, of characters that Unicode has assigned',
      },
    ],
    pathRule: lengthRule('path', PATH_BYTES, 'bytes', byteLengthOf, '/'.length),
  },
};
