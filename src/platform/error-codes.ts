import type { Reason } from '../errors/failure';

/** For each code: its number on Linux, macOS and Windows, and libuv's text for it. */
const CODES = {
  EPERM: [1, 1, 4048, 'operation not permitted'],
  ENOENT: [2, 2, 4058, 'no such file or directory'],
  EIO: [5, 5, 4070, 'i/o error'],
  EBADF: [9, 9, 4083, 'bad file descriptor'],
  EAGAIN: [11, 35, 4088, 'resource temporarily unavailable'],
  EACCES: [13, 13, 4092, 'permission denied'],
  EBUSY: [16, 16, 4082, 'resource busy or locked'],
  EEXIST: [17, 17, 4075, 'file already exists'],
  EXDEV: [18, 18, 4037, 'cross-device link not permitted'],
  ENOTDIR: [20, 20, 4052, 'not a directory'],
  EISDIR: [21, 21, 4068, 'illegal operation on a directory'],
  EINVAL: [22, 22, 4071, 'invalid argument'],
  EMFILE: [24, 24, 4066, 'too many open files'],
  EFBIG: [27, 27, 4036, 'file too large'],
  ENOSPC: [28, 28, 4055, 'no space left on device'],
  EROFS: [30, 30, 4043, 'read-only file system'],
  EMLINK: [31, 31, 4032, 'too many links'],
  ENAMETOOLONG: [36, 63, 4064, 'name too long'],
  ENOSYS: [38, 78, 4054, 'function not implemented'],
  ENOTEMPTY: [39, 66, 4051, 'directory not empty'],
  ELOOP: [40, 62, 4067, 'too many symbolic links encountered'],
  EILSEQ: [84, 92, 4027, 'illegal byte sequence'],
  ENOTSUP: [95, 45, 4049, 'operation not supported on socket'],
} as const;

const COLUMNS = { linux: 0, darwin: 1, win32: 2 } as const;

export type ErrorCode = keyof typeof CODES;

/** Where a platform's codes differ from the usual ones: under `any`, or under the name of one system call. */
export type CodeOverrides = Readonly<Record<string, Partial<Record<Reason, ErrorCode>>>>;

const USUAL: Record<Reason, ErrorCode> = {
  notFound: 'ENOENT',
  exists: 'EEXIST',
  notDirectory: 'ENOTDIR',
  parentNotDirectory: 'ENOTDIR',
  isDirectory: 'EISDIR',
  notEmpty: 'ENOTEMPTY',
  notLink: 'EINVAL',
  isRoot: 'EBUSY',
  isDotEntry: 'EINVAL',
  intoItself: 'EINVAL',
  crossDevice: 'EXDEV',
  accessDenied: 'EACCES',
  notPermitted: 'EPERM',
  readOnlyFileSystem: 'EROFS',
  busy: 'EBUSY',
  illegalName: 'EINVAL',
  illegalEncoding: 'EILSEQ',
  nameTooLong: 'ENAMETOOLONG',
  pathTooLong: 'ENAMETOOLONG',
  linkLoop: 'ELOOP',
  tooManyLinks: 'EMLINK',
  tooManyOpenFiles: 'EMFILE',
  fileTooLarge: 'EFBIG',
  noSpace: 'ENOSPC',
  notOpen: 'EBADF',
  wrongOpenMode: 'EBADF',
  invalidArgument: 'EINVAL',
  unsupported: 'ENOTSUP',
  ioError: 'EIO',
  closed: 'EIO',
};

/** Turns the reason for a failure into one platform's code, number and text. */
export class ErrorCodes {
  constructor(
    private readonly platform: keyof typeof COLUMNS,
    private readonly overrides: CodeOverrides,
  ) {}

  /** @param syscall As in Node's `error.syscall`. */
  codeOf(syscall: string, reason: Reason): ErrorCode {
    return this.overrides[syscall]?.[reason] ?? this.overrides.any?.[reason] ?? USUAL[reason];
  }

  /** Negative, as in Node's `error.errno`. */
  errnoOf(code: ErrorCode): number {
    return -CODES[code][COLUMNS[this.platform]];
  }

  describe(code: ErrorCode): string {
    return CODES[code][3];
  }
}
