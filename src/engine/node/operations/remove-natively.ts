import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { ErrorCode } from '../../platform/error-codes';
import type { Outcome } from '../../provider/provider';
import type { Context } from '../context';
import { inCLibraryWords } from '../errors/c-library-error';
import { own } from '../errors/stack';
import { NODE } from '../../../runtime/node-version';
import { WORTH_RETRYING, type Retries } from './remove-tree';

/** Node gives any other failure no code. */
const KNOWN: ReadonlySet<ErrorCode> = new Set(['EPERM', 'ENOTEMPTY', 'ENOTDIR', 'EACCES']);
const UNKNOWN_ERRNO = -4094;

/** `rmSync` from Node 24 on, which leaves the work to C++'s `std::filesystem`. */
export function removeNatively(context: Context, path: string, options: Retries & { recursive: boolean }): void {
  const { provider } = context;
  const found = provider.stat(path, false);
  if (found instanceof Failure && ['ENOENT', 'ENOTDIR'].includes(context.codeOf(found, 'lstat'))) return;

  for (let attempt = 0; ; attempt++) {
    const failure = options.recursive ? removeAll(context, path) : provider.unlink(path);
    if (failure === Failure.closed) throw context.error(failure, 'rm');
    const code = failure && context.codeOf(failure, 'rm');
    if (code === undefined || code === 'ENOENT') return;
    if (attempt >= options.maxRetries || !WORTH_RETRYING.has(code)) throw nativeError(context, code, nameToText(path));
  }
}

/** Stops at the first failure. */
function removeAll({ provider }: Context, top: string): Outcome {
  const { pathType } = provider.configuration;
  const found = provider.stat(top, false);
  const pending = [
    { path: top, isDirectory: !(found instanceof Failure) && found.kind === 'directory', isEmptied: false },
  ];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { path, isDirectory, isEmptied } = next;
    const result = !isDirectory
      ? provider.unlink(path)
      : isEmptied
        ? provider.removeDirectory(path)
        : provider.list(path);
    if (result instanceof Failure) return result;
    if (result === undefined) continue;
    pending.push({ ...next, isEmptied: true });
    for (const { name, kind } of result.toReversed()) {
      pending.push({ path: pathType.childOf(path, name), isDirectory: kind === 'directory', isEmptied: false });
    }
  }
  return undefined;
}

function nativeError(context: Context, code: ErrorCode, path: string): Error {
  const known = KNOWN.has(code);
  const words = inCLibraryWords(context, code);
  const fields = known
    ? { errno: -context.platform.errors.errnoOf(code), code, path, syscall: 'rm' }
    : { errno: UNKNOWN_ERRNO, code: '', path, syscall: 'rm' };
  const text = known ? `${words}:${NODE.rmSyncErrorRepeatsPath ? ` ${path}` : ''}` : `Unknown error: ${words}`;
  return own(Object.assign(new Error(`${fields.code}, ${text} '${path}'`), fields));
}
