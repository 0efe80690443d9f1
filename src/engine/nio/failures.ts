import {
  ClosedFileSystemException,
  ReadOnlyFileSystemException,
  UnsupportedOperationException,
} from '../errors/exceptions';
import type { Failure, Reason } from '../errors/failure';
import {
  AccessDeniedException,
  DirectoryNotEmptyException,
  FileAlreadyExistsException,
  FileSystemException,
  NoSuchFileException,
  NotDirectoryException,
  NotLinkException,
} from '../errors/io-exceptions';
import type { ErrorCodes } from '../platform/error-codes';

/** The calls whose whole subject is a directory's entries. Only they report `NotDirectoryException`. */
const DIRECTORY_CALLS = ['scandir', 'watch'];

/** Java quotes the C library. These are the codes for which libuv's words would read oddly in its place. */
const C_LIBRARY_TEXTS: Partial<Record<string, string>> = { EISDIR: 'is a directory', EIO: 'input/output error' };

/**
 * Java's error for a failure.
 * @param syscall Node's name for the call, by which the platform chooses the code.
 */
export function toException(
  errors: ErrorCodes,
  cause: Reason | Failure,
  syscall: string,
  file: string,
  otherFile: string | null,
): Error {
  const { reason, detail } = typeof cause === 'string' ? { reason: cause, detail: undefined } : cause;
  if (reason === 'closed') return new ClosedFileSystemException();
  if (reason === 'readOnlyFileSystem')
    return new ReadOnlyFileSystemException(`${file}: ${detail ?? 'Read-only file system'}`);
  if (reason === 'unsupported')
    return new UnsupportedOperationException(`${file}: ${detail ?? `${syscall} is not supported`}`);

  const code = errors.codeOf(syscall, cause);
  const as = (type: typeof FileSystemException): Error => new type(file, otherFile, detail ?? null, code);
  if (code === 'ENOENT') return as(NoSuchFileException);
  if (code === 'EEXIST') return as(FileAlreadyExistsException);
  if (code === 'ENOTEMPTY' && syscall !== 'rename') return as(DirectoryNotEmptyException);
  if (code === 'ENOTDIR' && DIRECTORY_CALLS.includes(syscall)) return as(NotDirectoryException);
  if (code === errors.codeOf(syscall, 'accessDenied')) return as(AccessDeniedException);
  if (reason === 'notLink') return as(NotLinkException);
  const text = C_LIBRARY_TEXTS[code] ?? errors.describe(code);
  return new FileSystemException(file, otherFile, detail ?? text.charAt(0).toUpperCase() + text.slice(1), code);
}
