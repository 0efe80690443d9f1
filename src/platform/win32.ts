import { Failure } from '../errors/failure';
import { ntfsUpcase } from '../path/ntfs-upcase';
import { COMMON_CONSTANTS } from './constants';
import { ErrorCodes } from './error-codes';
import { WRITE, type Permissions } from './permissions';
import type { Platform } from './platform';
import { windowsWatching } from './watching';
import { windowsPaths } from './windows-paths';

// eslint-disable-next-line no-control-regex
export const ILLEGAL_ON_WINDOWS = /[<>:"|?*\x01-\x1f]/;

const withReadOnlyAttribute = (mode: number): number => (mode & 0o200 ? 0o666 : 0o444);

/** All that Node shows of Windows's permissions is the read-only attribute, which guards a file's content only. */
const permissions: Permissions = {
  allows: (_user, file, wanted) => (wanted & WRITE) === 0 || file.kind === 'directory' || (file.mode & 0o200) !== 0,
  allowsRemoval: () => true,
  allowsHardLink: () => true,
  actsAsOwner: () => true,
  ofNew: (_user, kind, mode, umask) => ({
    mode: kind === 'file' ? withReadOnlyAttribute(mode & ~umask) : 0o666,
    uid: 0,
    gid: 0,
  }),
  modeAfterChange: (_user, _file, mode) => withReadOnlyAttribute(mode),
  modeAfterWrite: (_user, file) => file.mode,
  afterOwnerChange: (_user, file) => file,
};

/** Windows 10 or later, with NTFS. Read from sources: see docs/platforms.md. */
export const win32: Platform = {
  name: 'win32',

  errors: new ErrorCodes('win32', {
    any: {
      accessDenied: 'EPERM',
      parentNotDirectory: 'ENOENT',
      illegalName: 'ENOENT',
      illegalEncoding: 'EINVAL',
      nameTooLong: 'ENOENT',
      isRoot: 'EPERM',
    },
    mkdir: { illegalName: 'EINVAL', nameTooLong: 'EINVAL' },
    rmdir: { notDirectory: 'ENOENT' },
    chdir: { notDirectory: 'ENOENT' },
    unlink: { isDirectory: 'EPERM' },
    rename: { isDirectory: 'EPERM', intoItself: 'EPERM' },
    copyfile: { isDirectory: 'EPERM', unsupported: 'ENOSYS' },
    ftruncate: { wrongOpenMode: 'EPERM' },
    fsync: { wrongOpenMode: 'EPERM' },
    fdatasync: { wrongOpenMode: 'EPERM' },
  }),

  constants: {
    ...COMMON_CONSTANTS,
    O_APPEND: 0x8,
    O_CREAT: 0x100,
    O_TRUNC: 0x200,
    O_EXCL: 0x400,
    UV_FS_O_FILEMAP: 0x20000000,
  },

  permissions,

  limits: {
    checkName(name) {
      if (name.length > 255) return Failure.nameTooLong;
      if (ILLEGAL_ON_WINDOWS.test(name)) return Failure.illegalName;
      return name.isWellFormed() ? undefined : Failure.illegalEncoding;
    },
    isPathTooLong: (path) => path.length > 32_767,
    linkHops: 63,
    absoluteLinkCost: 2,
    hardLinks: 1024,
    fileSize: 2 ** 44 - 65_536,
  },

  rules: {
    trailingSeparatorAlwaysFollows: false,
    trailingSeparatorForbidsCreation: false,
    opensDirectory: ({ truncate }) => !truncate,
    exclusiveCreationFollowsLink: true,
    appendOverridesPosition: true,
    truncatesWhileAppending: false,
    syncsWithoutWriteAccess: false,
    hardLinkFollowsLink: false,
    accessFollowsLink: false,
    linksHaveTypes: true,
    renameReplacesFilesOnly: true,
    useLocksNames: true,
    keepsWorkingDirectoryAsText: true,
    birthPrecedesModification: false,
    streamSeparator: ':',
  },

  presentation: {
    compareNames(a, b) {
      const [upperA, upperB] = [ntfsUpcase(a), ntfsUpcase(b)];
      return upperA === upperB ? (a < b ? -1 : 1) : upperA < upperB ? -1 : 1;
    },
    directorySize: () => 0,
    directoryLinks: () => 1,
    timeResolution: 100,
    timeRange: [-11_644_473_600, 910_692_730_085],
    fileSystemType: 0,
  },

  paths: windowsPaths,

  libuv: { followsRunningVersion: false, copiesInOneCall: true, resolvesNameByName: false, ignoresOwnerChanges: true },

  watching: windowsWatching,

  environment: {
    lineEnding: '\r\n',
    nullDevice: '\\\\.\\nul',
    temporaryDirectory: (user) => `C:\\Users\\${user.name}\\AppData\\Local\\Temp`,
    homeDirectory: (user) => `C:\\Users\\${user.name}`,
  },
};
