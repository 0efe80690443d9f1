import { Failure } from '../errors/failure';
import { quote } from '../errors/illegal-argument';
import { compareUpcased } from '../path/ntfs-upcase';
import { PathNormalization } from '../path/path-normalization';
import { ErrorCodes } from './error-codes';
import { WRITE, type Permissions } from './permissions';
import type { Platform } from './platform';
import { lengthRule, type Portability } from './portability';
import { windowsWatching } from './watching';
import { convertTime, readOpenFlags, WINDOWS_CONSTANTS } from './windows-libuv';
import { LONGEST_PATH, windowsPaths } from './windows-paths';

const NAME_LENGTH = 255;
/** Win32's MAX_PATH, less the NUL at the end. Node's file calls get round it, and many programs do not. */
const PLAIN_PATH_LENGTH = 259;

// eslint-disable-next-line no-control-regex
const ILLEGAL_CHARACTER = /[<>:"|?*\\\x01-\x1f]/;
/** The three bytes that stand for a lone surrogate in WTF-8, as a name holds them: see name-bytes.ts. */
const SURROGATE_BYTES = /\udced[\udca0-\udcbf][\udc80-\udcbf]/g;
const SHARE = /^\\\\(?![.?]\\)/;
const DEVICE_NAME = /^(CON|PRN|AUX|NUL|(?:COM|LPT)[1-9¹²³]|CONIN\$|CONOUT\$) *(?:\.|$)/i;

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

const portability: Portability = {
  title: 'Windows',
  normalizations: [PathNormalization.CASE_FOLD_NTFS],
  nameRules: [
    lengthRule('name', NAME_LENGTH, 'characters', (name) => name.length),
    {
      reason: 'illegalCharacter',
      check(name: string): string | false {
        const found = ILLEGAL_CHARACTER.exec(name);
        return found !== null && `a name cannot contain ${quote(found[0])}`;
      },
    },
    { reason: 'invalidUnicode', check: (name) => !name.isWellFormed() && 'a name must be UTF-8' },
    {
      reason: 'deviceName',
      check(name: string): string | false {
        const device = DEVICE_NAME.exec(name)?.[1];
        return device !== undefined && `most programs take this name for the device ${device.toUpperCase()}`;
      },
    },
    {
      reason: 'trailingDotOrSpace',
      check: (name) => /[. ]$/.test(name) && 'most programs drop dots and spaces from the end of a name',
    },
  ],
  pathRule: lengthRule('path', PLAIN_PATH_LENGTH, 'characters for many programs', (path) => path.length, 'C:\\'.length),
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
      tooManyLinks: 'UNKNOWN',
      fileTooLarge: 'EINVAL',
    },
    mkdir: { illegalName: 'EINVAL', nameTooLong: 'EINVAL' },
    rmdir: { notDirectory: 'ENOENT' },
    chdir: { notDirectory: 'ENOENT' },
    unlink: { isDirectory: 'EPERM' },
    rename: { isDirectory: 'EPERM', intoItself: 'EPERM' },
    copyfile: { isDirectory: 'EPERM', unsupported: 'ENOSYS' },
    ftruncate: { wrongOpenMode: 'EPERM' },
    futime: { wrongOpenMode: 'EPERM' },
    fsync: { wrongOpenMode: 'EPERM' },
    fdatasync: { wrongOpenMode: 'EPERM' },
  }),

  constants: WINDOWS_CONSTANTS,

  permissions,

  limits: {
    checkName(name) {
      if (name.length > NAME_LENGTH) return Failure.nameTooLong;
      if (ILLEGAL_CHARACTER.test(name)) return Failure.illegalName;
      const isLegal = name.isWellFormed() || name.replace(SURROGATE_BYTES, '_').isWellFormed();
      return isLegal ? undefined : Failure.illegalEncoding;
    },
    isPathTooLong: (path) => path.length > LONGEST_PATH,
    // The system keeps it with a separator at the end.
    workingDirectoryLength: PLAIN_PATH_LENGTH - 1,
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
    setsTimesWithoutWriteAccess: false,
    overwritingSetsAttributes: true,
    hardLinkFollowsLink: false,
    accessFollowsLink: false,
    chmodFollowsLink: false,
    linksHaveTypes: true,
    linksNeedPrivilege: true,
    renameReplacesFilesOnly: true,
    renameWritesDirectories: false,
    renameAlwaysRespells: true,
    useLocksNames: true,
    keepsWorkingDirectoryAsText: true,
    birthPrecedesModification: false,
    birthTimeMemory: 15_000,
    hasShortNames: true,
    streamSeparator: ':',
  },

  presentation: {
    compareNames: compareUpcased,
    directorySize: () => 0,
    directoryLinks: () => 1,
    timeResolution: 100,
    timeRange: [-11_644_473_600, 910_692_730_085],
    fileSystemType: 0,
    countsInodes: false,
  },

  paths: windowsPaths,

  libuv: {
    followsRunningVersion: false,
    copiesInOneCall: true,
    resolvesNameByName: false,
    ignoresOwnerChanges: true,
    convertTime,
    codeOfMissingRoot: (root) => (SHARE.test(root) ? 'UNKNOWN' : undefined),
    wrapsTimes: true,
    nullDeviceType: 0x150000,
    readOpenFlags,
  },

  watching: windowsWatching,

  environment: {
    lineEnding: '\r\n',
    nullDevice: '\\\\.\\nul',
    temporaryDirectory: (user) => `C:\\Users\\${user.name}\\AppData\\Local\\Temp`,
    homeDirectory: (user) => `C:\\Users\\${user.name}`,
    lockedAtRoot: {
      files: ['DumpStack.log.tmp', 'hiberfil.sys', 'pagefile.sys', 'swapfile.sys'],
      directories: ['System Volume Information'],
    },
    umaskBits: 0o600,
  },

  portability,
};
