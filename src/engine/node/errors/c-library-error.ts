import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { ErrorCode } from '../../platform/error-codes';
import type { Context } from '../context';
import { own } from './stack';

/** Where the C library's words are not libuv's with a capital letter. */
const OWN_WORDS: Partial<Record<ErrorCode, string>> = {
  EBUSY: 'Device or resource busy',
  EEXIST: 'File exists',
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
  ENOTSUP: 'Operation not supported',
  EXDEV: 'Invalid cross-device link',
};

/** What `strerror` says. */
export function inCLibraryWords({ platform }: Context, code: ErrorCode): string {
  return OWN_WORDS[code] ?? platform.errors.describe(code).replace(/^./, (first) => first.toUpperCase());
}

/** The error that Node gives when C++'s `std::filesystem` fails. Its `errno` is positive. */
export function cLibraryError(context: Context, failure: Failure, syscall: string, systemPath: string): Error {
  if (failure === Failure.closed) return context.error(failure, syscall);
  const code = context.codeOf(failure, syscall);
  const path = nameToText(systemPath);
  const detail = failure.detail === undefined ? '' : `: ${failure.detail}`;
  const error = new Error(`${code}, ${inCLibraryWords(context, code)} '${path}'${detail}`);
  return own(Object.assign(error, { errno: -context.platform.errors.errnoOf(code), code, path, syscall }));
}
