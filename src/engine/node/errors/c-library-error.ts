import { NODE } from '../../../runtime/node-version';
import { Failure } from '../../errors/failure';
import { nameToBytes, nameToText } from '../../path/name-bytes';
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
function inCLibraryWords({ platform }: Context, code: ErrorCode): string {
  return OWN_WORDS[code] ?? platform.errors.describe(code).replace(/^./, (first) => first.toUpperCase());
}

/** The error that Node gives when C++'s `std::filesystem` fails. Its `errno` is positive. */
export function cLibraryError(context: Context, failure: Failure, syscall: string, path: string): Error {
  if (failure === Failure.closed) return context.error(failure, syscall);
  const code = context.codeOf(failure, syscall);
  return build(context, failure, code, inCLibraryWords(context, code), syscall, path);
}

/** The same from `rmSync`, which has a code for only four errors. `syscall` is the one that failed. */
export function removalError(context: Context, failure: Failure, syscall: string, path: string): Error {
  if (failure === Failure.closed) return context.error(failure, syscall);
  const code = context.codeOf(failure, syscall);
  const words = inCLibraryWords(context, code);
  if (!['EPERM', 'ENOTEMPTY', 'ENOTDIR', 'EACCES'].includes(code)) {
    return build(context, failure, '', `Unknown error: ${words}`, 'rm', path);
  }
  // Node reads this part of the message as Latin-1.
  const repeated = NODE.rmSyncErrorRepeatsPath ? ` ${nameToBytes(path).toString('latin1')}` : '';
  return build(context, failure, code, `${words}:${repeated}`, 'rm', path);
}

function build(
  context: Context,
  { detail }: Failure,
  code: ErrorCode | '',
  words: string,
  syscall: string,
  systemPath: string,
): Error {
  const path = nameToText(systemPath);
  const errno = code ? -context.platform.errors.errnoOf(code) : -4094;
  const error = new Error(`${code}, ${words} '${path}'${detail === undefined ? '' : `: ${detail}`}`);
  return own(Object.assign(error, { errno, code, path, syscall }));
}
