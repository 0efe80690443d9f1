import { Failure } from '../../errors/failure';
import type { ErrorCode } from '../../platform/error-codes';
import type { Context } from '../context';
import { io, pause } from '../forms';

export interface Retries {
  readonly maxRetries: number;
  readonly retryDelay: number;
}

/** A failed call, kept as a value until it is certain that the caller will see it. */
interface Miss {
  readonly failure: Failure;
  readonly code: ErrorCode;
  readonly syscall: string;
  readonly path: string;
}

/** A directory that is being emptied. */
interface Frame {
  readonly path: string;
  readonly children: string[];
  /** The first child that could not be removed. */
  miss?: Miss;
}

export const WORTH_RETRYING: ReadonlySet<string> = new Set(['EBUSY', 'EMFILE', 'ENFILE', 'ENOTEMPTY', 'EPERM']);
const MAY_HAVE_CHILDREN: ReadonlySet<string> = new Set(['ENOTEMPTY', 'EEXIST', 'EPERM']);

/** Removes a file or a tree with the calls that Node's JavaScript makes, so that it fails where that does. */
export function* removeTree(context: Context, path: string, retries: Retries): Generator<unknown, void> {
  for (let attempt = 1; ; attempt++) {
    const miss = yield* removeOnce(context, path);
    if (miss === undefined) return;
    if (attempt > retries.maxRetries || !WORTH_RETRYING.has(miss.code))
      throw context.error(miss.failure, miss.syscall, miss.path);
    yield pause(context, attempt * retries.retryDelay);
  }
}

function* removeOnce(context: Context, top: string): Generator<unknown, Miss | undefined> {
  const { separator } = context.provider.configuration.pathType;
  const frames: Frame[] = [];
  let result = yield* io(context, () => removeOrEnter(context, top));
  for (;;) {
    if (result && 'children' in result) frames.push(result);
    const frame = frames.at(-1);
    const miss = result && !('children' in result) && result.code !== 'ENOENT' ? result : undefined;
    if (frame === undefined) return miss;
    frame.miss ??= miss;
    // The asynchronous forms remove the children of a directory side by side, so one's failure stops no other.
    const child = frame.miss && context.form === 'sync' ? undefined : frame.children.pop();
    if (child !== undefined) {
      result = yield* io(context, () => removeOrEnter(context, frame.path + separator + child));
    } else {
      frames.pop();
      const { path } = frame;
      result =
        frame.miss ?? missOf(context, yield* io(context, () => context.provider.removeDirectory(path)), 'rmdir', path);
    }
  }
}

function removeOrEnter(context: Context, path: string): Miss | Frame | undefined {
  const { provider } = context;
  const found = provider.stat(path, false);
  if (found instanceof Failure && context.codeOf(found, 'lstat') === 'ENOENT') return undefined;

  let unlinking: Miss | undefined;
  if (found instanceof Failure || found.kind !== 'directory') {
    unlinking = missOf(context, provider.unlink(path), 'unlink', path);
    if (unlinking?.code !== 'EISDIR' && unlinking?.code !== 'EPERM') return unlinking;
  }
  const removing = missOf(context, provider.removeDirectory(path), 'rmdir', path);
  if (removing?.failure === Failure.notDirectory || removing?.code === 'ENOTDIR') {
    return unlinking ?? (context.form === 'sync' ? removing : undefined);
  }
  if (removing === undefined || !MAY_HAVE_CHILDREN.has(removing.code)) return removing;

  const entries = provider.list(path);
  if (entries instanceof Failure) return missOf(context, entries, 'scandir', path);
  return { path, children: entries.map((entry) => entry.name).reverse() };
}

function missOf(context: Context, failure: Failure | undefined, syscall: string, path: string): Miss | undefined {
  return failure && { failure, code: context.codeOf(failure, syscall), syscall, path };
}
