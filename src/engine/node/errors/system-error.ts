import { ClosedFileSystemException } from '../../errors/exceptions';
import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { ErrorCode } from '../../platform/error-codes';
import type { Platform } from '../../platform/platform';
import { codedError } from './coded-errors';
import { own } from './stack';

/** The error that Node gives when a system call fails. */
export function systemError(
  { errors }: Platform,
  cause: Failure | ErrorCode,
  syscall: string,
  path?: string,
  dest?: string,
): NodeJS.ErrnoException {
  if (cause === Failure.closed) return own(new ClosedFileSystemException());
  const code = typeof cause === 'string' ? cause : errors.codeOf(syscall, cause);
  const fields: { errno: number; code: string; syscall: string; path?: string; dest?: string } = {
    errno: errors.errnoOf(code),
    code,
    syscall,
  };
  let message = `${code}: ${errors.describe(code)}, ${syscall}`;
  if (path !== undefined) message += ` '${(fields.path = nameToText(path))}'`;
  if (dest !== undefined) message += ` -> '${(fields.dest = nameToText(dest))}'`;
  if (typeof cause !== 'string' && cause.detail !== undefined) message += `: ${cause.detail}`;
  return own(Object.assign(new Error(message), fields));
}

export interface SystemErrorInfo {
  readonly code: string;
  readonly message: string;
  readonly path: string | Uint8Array | URL;
  readonly syscall: string;
  readonly errno: number;
}

/** Node's `SystemError`, which `rm` and `cp` give for what they refuse themselves. */
export function refusal(code: string, summary: string, info: SystemErrorInfo): Error {
  const path = String(info.path);
  const message = `${summary}: ${info.syscall} returned ${info.code} (${info.message}) ${path}`;
  const error = Object.defineProperty(codedError(Error, code, message), 'name', {
    value: 'SystemError',
    writable: true,
  });
  return Object.assign(error, { info, errno: info.errno, syscall: info.syscall, path });
}
