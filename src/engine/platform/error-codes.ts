import type { Failure, Reason } from '../errors/failure';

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
  EINTR: [4, 4, 4072, 'interrupted system call'],
  ENXIO: [6, 6, 4033, 'no such device or address'],
  E2BIG: [7, 7, 4093, 'argument list too long'],
  ENOMEM: [12, 12, 4057, 'not enough memory'],
  EFAULT: [14, 14, 4074, 'bad address in system call argument'],
  ENODEV: [19, 19, 4059, 'no such device'],
  ENFILE: [23, 23, 4061, 'file table overflow'],
  ENOTTY: [25, 25, 4029, 'inappropriate ioctl for device'],
  ETXTBSY: [26, 26, 4038, 'text file is busy'],
  ESPIPE: [29, 29, 4041, 'invalid seek'],
  EPIPE: [32, 32, 4047, 'broken pipe'],
  ERANGE: [34, 34, 4034, 'result too large'],
  ENODATA: [61, 96, 4024, 'no data available'],
  EPROTO: [71, 100, 4046, 'protocol error'],
  EOVERFLOW: [75, 84, 4026, 'value too large for defined data type'],
  ENETDOWN: [100, 50, 4063, 'network is down'],
  ENETUNREACH: [101, 51, 4062, 'network is unreachable'],
  ECONNABORTED: [103, 53, 4079, 'software caused connection abort'],
  ECONNRESET: [104, 54, 4077, 'connection reset by peer'],
  ENOBUFS: [105, 55, 4060, 'no buffer space available'],
  ENOTCONN: [107, 57, 4053, 'socket is not connected'],
  ETIMEDOUT: [110, 60, 4039, 'connection timed out'],
  ECONNREFUSED: [111, 61, 4078, 'connection refused'],
  EHOSTDOWN: [112, 64, 4031, 'host is down'],
  EHOSTUNREACH: [113, 65, 4073, 'host is unreachable'],
  ECANCELED: [125, 89, 4081, 'operation canceled'],
  UNKNOWN: [4094, 4094, 4094, 'unknown error'],
} as const;

const COLUMNS = { linux: 0, darwin: 1, win32: 2 } as const;

/** What `error.code` can be after a failed system call. */
export type ErrorCode = keyof typeof CODES;

// `Object.keys` forgets which keys they are.
export const ERROR_CODES = Object.keys(CODES) as readonly ErrorCode[];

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
  readonly #platform: keyof typeof COLUMNS;
  readonly #overrides: CodeOverrides;

  constructor(platform: keyof typeof COLUMNS, overrides: CodeOverrides) {
    this.#platform = platform;
    this.#overrides = overrides;
  }

  /** @param syscall As in Node's `error.syscall`. */
  codeOf(syscall: string, cause: Reason | Failure): ErrorCode {
    if (typeof cause !== 'string' && cause.code !== undefined) {
      return ERROR_CODES.find((code) => code === cause.code) ?? 'UNKNOWN';
    }
    const reason = typeof cause === 'string' ? cause : cause.reason;
    return this.#overrides[syscall]?.[reason] ?? this.#overrides.any?.[reason] ?? USUAL[reason];
  }

  /** Negative, as in Node's `error.errno`. */
  errnoOf(code: ErrorCode): number {
    return -CODES[code][COLUMNS[this.#platform]];
  }

  describe(code: ErrorCode): string {
    return CODES[code][3];
  }
}
