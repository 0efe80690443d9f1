import { refusal } from '../errors/system-error';
import { NODE_MAJOR } from '../../../runtime/node-version';

// What `cp` refuses in JavaScript. The numbers are the C library's, and the same on all three platforms.

const NUMBERS = { EEXIST: 17, ENOTDIR: 20, EISDIR: 21, EINVAL: 22 };

function refuse(
  name: string,
  summary: string,
  code: keyof typeof NUMBERS,
  message: string,
  path: string,
  errno = NUMBERS[code],
): Error {
  return refusal(name, summary, { message, path, syscall: 'cp', errno, code });
}

export function sameFile(to: string): Error {
  return refuse('ERR_FS_CP_EINVAL', 'Invalid src or dest', 'EINVAL', 'src and dest cannot be the same', to);
}

export function intoItself(from: string, to: string, path = to): Error {
  const message = `cannot copy ${from} to a subdirectory of self ${to}`;
  return refuse('ERR_FS_CP_EINVAL', 'Invalid src or dest', 'EINVAL', message, path);
}

export function directoryOverFile(from: string, to: string): Error {
  const message = `cannot overwrite non-directory ${to} with directory ${from}`;
  return refuse('ERR_FS_CP_DIR_TO_NON_DIR', 'Cannot overwrite non-directory with directory', 'EISDIR', message, to);
}

export function fileOverDirectory(from: string, to: string): Error {
  const message = `cannot overwrite directory ${to} with non-directory ${from}`;
  return refuse('ERR_FS_CP_NON_DIR_TO_DIR', 'Cannot overwrite directory with non-directory', 'ENOTDIR', message, to);
}

export function notRecursive(from: string, isSync: boolean): Error {
  const errno = isSync && NODE_MAJOR < 22 ? NUMBERS.EINVAL : NUMBERS.EISDIR;
  return refuse('ERR_FS_EISDIR', 'Path is a directory', 'EISDIR', `${from} is a directory (not copied)`, from, errno);
}

export function alreadyExists(to: string): Error {
  return refuse('ERR_FS_CP_EEXIST', 'Target already exists', 'EEXIST', `${to} already exists`, to);
}

export function linkOverItsParent(newTarget: string, oldTarget: string, path: string): Error {
  const summary = 'Cannot overwrite symlink in subdirectory of self';
  const message = `cannot overwrite ${oldTarget} with ${newTarget}`;
  return refuse('ERR_FS_CP_SYMLINK_TO_SUBDIRECTORY', summary, 'EINVAL', message, path);
}
