import { realSystem } from '../../backends/host/real-system';

type ErrorClass = new (message: string) => Error;

/** For each code, the system's words and the name of Deno's class. Without a name, Deno throws a plain `Error`. */
const ERRORS: Readonly<Record<string, readonly [words: string, name?: string]>> = {
  EACCES: ['Permission denied', 'PermissionDenied'],
  EAGAIN: ['Resource temporarily unavailable', 'WouldBlock'],
  EBADF: ['Bad file descriptor'],
  EBUSY: ['Device or resource busy', 'Busy'],
  EDQUOT: ['Disk quota exceeded'],
  EEXIST: ['File exists', 'AlreadyExists'],
  EFBIG: ['File too large'],
  EINTR: ['Interrupted system call', 'Interrupted'],
  EINVAL: ['Invalid argument', 'TypeError'],
  EIO: ['Input/output error'],
  EISDIR: ['Is a directory', 'IsADirectory'],
  ELOOP: ['Too many levels of symbolic links', 'FilesystemLoop'],
  EMFILE: ['Too many open files'],
  EMLINK: ['Too many links'],
  ENAMETOOLONG: ['File name too long'],
  ENOENT: ['No such file or directory', 'NotFound'],
  ENOSPC: ['No space left on device'],
  ENOTDIR: ['Not a directory', 'NotADirectory'],
  ENOTEMPTY: ['Directory not empty'],
  EPERM: ['Operation not permitted', 'PermissionDenied'],
  EROFS: ['Read-only file system'],
  ETIMEDOUT: ['Connection timed out', 'TimedOut'],
  EXDEV: ['Invalid cross-device link'],
};

/** An error of one of the classes in `Deno.errors`, or a `TypeError`. */
export function denoError(name: string | undefined, message: string): Error {
  const { errors } = Reflect.get(globalThis, 'Deno') as { errors: Record<string, ErrorClass | undefined> };
  const Class = name === 'TypeError' ? TypeError : (errors[name ?? ''] ?? Error);
  return new Class(message);
}

/** An error in Deno's own words, as `node:fs` would pass it to `inDenoTerms`. */
export function invalidInput(words = ERRORS.EINVAL![0]): Error {
  return Object.assign(new Error(words), { code: 'EINVAL', errno: 0, isInDenoWords: words !== ERRORS.EINVAL![0] });
}

/**
 * Runs `action`, and turns an error of `node:fs` into the one that Deno throws.
 * @param context What Deno puts after the system's words, such as `stat 'a'`.
 */
export function inDenoTerms<T>(context: string | undefined, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code = '', errno, message, isInDenoWords } = error as NodeJS.ErrnoException & { isInDenoWords?: boolean };
    if (errno === undefined) throw error;
    const [words = code, name] = ERRORS[code] ?? [];
    const number = Reflect.get(realSystem().os.constants.errno, code) as number | undefined;
    const reason = isInDenoWords ? message : `${words} (os error ${number ?? -errno})`;
    throw Object.assign(denoError(name, context === undefined ? reason : `${reason}: ${context}`), { code });
  }
}
