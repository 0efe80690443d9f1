import { Failure } from '../../engine/errors/failure';
import { platforms } from '../../engine/platform/platforms';
import type { Platform } from '../../engine/platform/platform';
import { realSystem } from './real-system';

const FAILURES: Readonly<Record<string, Failure>> = {
  ENOENT: Failure.notFound,
  EEXIST: Failure.exists,
  ENOTDIR: Failure.notDirectory,
  EISDIR: Failure.isDirectory,
  ENOTEMPTY: Failure.notEmpty,
  EXDEV: Failure.crossDevice,
  EACCES: Failure.accessDenied,
  EPERM: Failure.notPermitted,
  EROFS: Failure.readOnlyFileSystem,
  EBUSY: Failure.busy,
  EILSEQ: Failure.illegalEncoding,
  ENAMETOOLONG: Failure.nameTooLong,
  ELOOP: Failure.linkLoop,
  EMLINK: Failure.tooManyLinks,
  EMFILE: Failure.tooManyOpenFiles,
  EFBIG: Failure.fileTooLarge,
  ENOSPC: Failure.noSpace,
  EBADF: Failure.wrongOpenMode,
  EINVAL: Failure.invalidArgument,
  ENOTSUP: Failure.unsupported,
  ENOSYS: Failure.unsupported,
};

/** Where a code has a closer meaning for one system call. */
const BY_CALL: Readonly<Record<string, Failure>> = {
  'readlink EINVAL': Failure.notLink,
  'stat ENOTDIR': Failure.parentNotDirectory,
  'lstat ENOTDIR': Failure.parentNotDirectory,
};

/** Systems other than Windows and macOS count as Linux. */
export function hostPlatform(): Platform {
  const { platform } = realSystem();
  return platforms[platform === 'win32' || platform === 'darwin' ? platform : 'linux'];
}

/** Calls the real `node:fs`. An error comes back as the failure that the faces turn into the same code. */
export function attempt<T>(action: () => T): T | Failure {
  try {
    return action();
  } catch (error) {
    return failureOf(error);
  }
}

/** For an error of the real `node:fs`. Any other is thrown again. */
export function failureOf(error: unknown): Failure {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  if (syscall === undefined) return Failure.invalidArgument.because(message);
  const failure = BY_CALL[`${syscall} ${code}`] ?? FAILURES[code] ?? Failure.ioError;
  return hostPlatform().errors.codeOf(syscall, failure) === code ? failure : failure.withCode(code);
}
