import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { ErrorCode } from '../../platform/error-codes';
import type { Outcome } from '../../provider/provider';
import { repeat } from '../../provider/waiting';
import { checkBoolean, checkMode, type Options } from '../arguments/checks';
import type { Context } from '../context';
import type { CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';

/** The errors that a recursive `mkdir` reports as they are. Any other, such as EROFS, ends as that of a `stat`. */
const REPORTED: readonly ErrorCode[] = ['EACCES', 'ENOENT', 'ENOSPC', 'ENOTDIR', 'EPERM'];

/** The error for a name that is taken, by its place in the path and by what has it. Else it is that of `stat`. */
const WHEN_TAKEN: Record<'last' | 'above' | 'aboveInAsyncForm', { file: ErrorCode; brokenLink?: ErrorCode }> = {
  last: { file: 'EEXIST' },
  above: { file: 'ENOTDIR' },
  aboveInAsyncForm: { file: 'ENOTDIR', brokenLink: 'ENOTDIR' },
};

/** One `mkdir`, of the path's text up to `end`. */
interface Attempt {
  readonly end: number;
  readonly failure: Outcome;
}

export const mkdir: CallBody = (context, pathArgument, optionsArgument) => {
  const isMode = typeof optionsArgument === 'number' || typeof optionsArgument === 'string';
  const options = (isMode ? { mode: optionsArgument } : Object(optionsArgument)) as Options;
  const { recursive = false, mode = 0o777 } = options;
  const checksOptionsFirst = NODE.mkdirChecksOptionsFirst && context.form !== 'promise';
  if (checksOptionsFirst) {
    checkBoolean(recursive, 'options.recursive');
    checkMode(mode, isMode ? 'mode' : 'options.mode');
  }
  const path = context.path(pathArgument);
  checkBoolean(recursive, 'options.recursive');
  const bits = checkMode(mode, 'mode', context.form === 'promise' ? 0o777 : undefined);
  if (!recursive) return () => context.check(context.provider.createDirectory(path, bits), 'mkdir', path);
  return () => {
    const first = createDirectories(context, path, bits);
    return first && nameToText(context.platform.paths.toNamespacedPath(first));
  };
};

/** Makes the directories that a path lacks, and returns the first. Those that it made stay if a later one fails. */
export function createDirectories(context: Context, path: string, mode: number): string | undefined {
  const { provider } = context;
  const { pathType } = provider.configuration;
  const rootLength = pathType.rootOf(path).length;
  const attempt = (end: number): Attempt => ({ end, failure: provider.createDirectory(path.slice(0, end), mode) });

  // Cuts names off the end for as long as a parent is missing.
  const whole = () => ({ latest: attempt(path.length) });
  const { latest: highest } = repeat(whole, (cursor) => {
    const { end, failure } = cursor.latest;
    if (!failure || context.codeOf(failure, 'mkdir') !== 'ENOENT') return false;
    const shorter = Math.max(path.lastIndexOf(pathType.separator, end - 1), rootLength);
    if (shorter === 0 || shorter === end) return false;
    cursor.latest = attempt(shorter);
    return true;
  });

  // Puts them back one by one.
  const start = () => ({ latest: highest, first: highest.failure ? undefined : highest });
  const { first } = repeat(start, (cursor) => {
    requireDirectory(context, path, cursor.latest);
    if (cursor.latest.end === path.length) return false;
    const longer = path.indexOf(pathType.separator, cursor.latest.end + 1);
    cursor.latest = attempt(longer < 0 ? path.length : longer);
    if (!cursor.latest.failure) cursor.first ??= cursor.latest;
    return true;
  });
  return first && path.slice(0, first.end);
}

/** Throws unless the attempt made a directory or met one. */
function requireDirectory(context: Context, path: string, { end, failure }: Attempt): void {
  if (!failure) return;
  const [part, isSync] = [path.slice(0, end), context.form === 'sync'];
  const error = (cause: Failure | ErrorCode): Error => context.error(cause, 'mkdir', isSync ? path : part);
  const code = context.codeOf(failure, 'mkdir');
  if (REPORTED.includes(code)) throw error(failure);
  const found = context.provider.stat(part, true);
  const codes = WHEN_TAKEN[code !== 'EEXIST' || part === path ? 'last' : isSync ? 'above' : 'aboveInAsyncForm'];
  if (found instanceof Failure) throw error(codes.brokenLink ?? found.withCode(context.codeOf(found, 'stat')));
  if (found.kind !== 'directory') throw error(codes.file);
}
