import { Failure } from '../errors/failure';
import { byteLengthOf, compareBytes, exceedsBytes } from '../path/name-bytes';
import { POSIX_CONSTANTS } from './constants';
import { ErrorCodes } from './error-codes';
import { posixPaths } from './node-paths';
import type { Platform } from './platform';
import { lengthRule } from './portability';
import { actsForGroup, allowsProtectedHardLink, posixPermissions, SETGID, SETGID_PROGRAM } from './posix-permissions';
import { linuxWatching } from './watching';

const NAME_BYTES = 255;
const PATH_BYTES = 4095;

/** Linux on x86-64, with ext4. */
export const linux: Platform = {
  name: 'linux',

  errors: new ErrorCodes('linux', {
    mkdir: { isRoot: 'EEXIST' },
    rename: { isDotEntry: 'EBUSY' },
    link: { unsupported: 'EPERM' },
    symlink: { unsupported: 'EPERM' },
    ftruncate: { wrongOpenMode: 'EINVAL' },
  }),

  constants: {
    ...POSIX_CONSTANTS,
    O_CREAT: 0o100,
    O_EXCL: 0o200,
    O_NOCTTY: 0o400,
    O_TRUNC: 0o1000,
    O_APPEND: 0o2000,
    O_NONBLOCK: 0o4000,
    O_DSYNC: 0o10000,
    O_DIRECT: 0o40000,
    O_DIRECTORY: 0o200000,
    O_NOFOLLOW: 0o400000,
    O_NOATIME: 0o1000000,
    O_SYNC: 0o4010000,
  },

  permissions: {
    ...posixPermissions,
    allowsHardLink: allowsProtectedHardLink,
    ofNew(user, kind, requested, umask, directory) {
      const inherited = directory.mode & SETGID;
      const gid = inherited ? directory.gid : user.gid;
      if (kind === 'link') return { mode: 0o777, uid: user.uid, gid };
      if (kind === 'directory') return { mode: (requested & 0o1777 & ~umask) | inherited, uid: user.uid, gid };
      const losesSetgid = (requested & SETGID_PROGRAM) === SETGID_PROGRAM && !actsForGroup(user, gid);
      return { mode: requested & 0o7777 & ~umask & ~(losesSetgid ? SETGID : 0), uid: user.uid, gid };
    },
  },

  limits: {
    checkName: (name) => (exceedsBytes(name, NAME_BYTES) ? Failure.nameTooLong : undefined),
    isPathTooLong: (path) => exceedsBytes(path, PATH_BYTES),
    workingDirectoryLength: Infinity,
    linkHops: 40,
    absoluteLinkCost: 1,
    hardLinks: 65_000,
    fileSize: 2 ** 44 - 4096,
  },

  rules: {
    trailingSeparatorAlwaysFollows: false,
    trailingSeparatorForbidsCreation: true,
    opensDirectory: ({ write, create, truncate }) => !write && !create && !truncate,
    exclusiveCreationFollowsLink: false,
    appendOverridesPosition: true,
    truncatesWhileAppending: true,
    syncsWithoutWriteAccess: true,
    setsTimesWithoutWriteAccess: true,
    overwritingSetsAttributes: false,
    hardLinkFollowsLink: false,
    accessFollowsLink: true,
    chmodFollowsLink: true,
    linksHaveTypes: false,
    linksNeedPrivilege: false,
    renameReplacesFilesOnly: false,
    renameWritesDirectories: false,
    renameAlwaysRespells: true,
    useLocksNames: false,
    keepsWorkingDirectoryAsText: false,
    birthPrecedesModification: false,
    birthTimeMemory: 0,
    hasShortNames: false,
    streamSeparator: undefined,
  },

  presentation: {
    compareNames: compareBytes,
    directorySize: () => 4096,
    directoryLinks: (_entries, subdirectories) => 2 + subdirectories,
    timeResolution: 1,
    timeRange: [-(2 ** 31), 2 ** 34 - 2 ** 31 - 1],
    fileSystemType: 0xef53,
    countsInodes: true,
  },

  paths: posixPaths,

  libuv: { followsRunningVersion: true, copiesInOneCall: false, resolvesNameByName: true, ignoresOwnerChanges: false },

  watching: linuxWatching,

  environment: {
    lineEnding: '\n',
    nullDevice: '/dev/null',
    temporaryDirectory: () => '/tmp',
    sharedTemporaryMode: 0o1777,
    homeDirectory: (user) => (user.uid === 0 ? '/root' : `/home/${user.name}`),
    umaskBits: 0o777,
  },

  portability: {
    title: 'Linux',
    normalizations: [],
    nameRules: [lengthRule('name', NAME_BYTES, 'bytes', byteLengthOf)],
    pathRule: lengthRule('path', PATH_BYTES, 'bytes', byteLengthOf, '/'.length),
  },
};
