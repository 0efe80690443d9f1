// The numbers of errors on a platform other than the host: the C library's in `os.constants.errno`, and libuv's in
// `error.errno`.
import { ERROR_CODES } from '../engine/platform/error-codes';
import type { Platform, PlatformName } from '../engine/platform/platform';

const COLUMNS: Readonly<Record<PlatformName, number>> = { linux: 0, darwin: 1, win32: 2 };

/** Those of `errno.h` that are not the same on Linux, macOS and Windows. Windows lacks three. */
// prettier-ignore
const C_NUMBERS: Readonly<Record<string, readonly number[] | undefined>> = {
  EADDRINUSE: [98, 48, 100], EADDRNOTAVAIL: [99, 49, 101], EAFNOSUPPORT: [97, 47, 102], EAGAIN: [11, 35, 11],
  EALREADY: [114, 37, 103], EBADMSG: [74, 94, 104], ECANCELED: [125, 89, 105], ECONNABORTED: [103, 53, 106],
  ECONNREFUSED: [111, 61, 107], ECONNRESET: [104, 54, 108], EDEADLK: [35, 11, 36], EDESTADDRREQ: [89, 39, 109],
  EDQUOT: [122, 69], EHOSTUNREACH: [113, 65, 110], EIDRM: [43, 90, 111], EILSEQ: [84, 92, 42],
  EINPROGRESS: [115, 36, 112], EISCONN: [106, 56, 113], ELOOP: [40, 62, 114], EMSGSIZE: [90, 40, 115],
  EMULTIHOP: [72, 95], ENAMETOOLONG: [36, 63, 38], ENETDOWN: [100, 50, 116], ENETRESET: [102, 52, 117],
  ENETUNREACH: [101, 51, 118], ENOBUFS: [105, 55, 119], ENODATA: [61, 96, 120], ENOLCK: [37, 77, 39],
  ENOLINK: [67, 97, 121], ENOMSG: [42, 91, 122], ENOPROTOOPT: [92, 42, 123], ENOSR: [63, 98, 124],
  ENOSTR: [60, 99, 125], ENOSYS: [38, 78, 40], ENOTCONN: [107, 57, 126], ENOTEMPTY: [39, 66, 41],
  ENOTSOCK: [88, 38, 128], ENOTSUP: [95, 45, 129], EOPNOTSUPP: [95, 102, 130], EOVERFLOW: [75, 84, 132],
  EPROTO: [71, 100, 134], EPROTONOSUPPORT: [93, 43, 135], EPROTOTYPE: [91, 41, 136], ESTALE: [116, 70],
  ETIME: [62, 101, 137], ETIMEDOUT: [110, 60, 138], ETXTBSY: [26, 26, 139], EWOULDBLOCK: [11, 35, 140],
};

export function cNumberOf(code: string, { name }: Platform, ofHost: unknown): unknown {
  const numbers = C_NUMBERS[code];
  return numbers ? numbers[COLUMNS[name]] : ofHost;
}

/** As `util.getSystemErrorMap()`, for the errors that a file system in memory can give. */
export function errorMapOf({ errors }: Platform): Map<number, [name: string, message: string]> {
  return new Map(ERROR_CODES.map((code) => [errors.errnoOf(code), [code, errors.describe(code)]]));
}
