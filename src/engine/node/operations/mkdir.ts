import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { ErrorCode } from '../../platform/error-codes';
import { repeat } from '../../provider/waiting';
import { checkBoolean, checkMode, type Options } from '../arguments/checks';
import type { Context } from '../context';
import type { CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';

/** After these, Node gives up without a look at what is there. */
const FINAL_CODES = new Set(['EACCES', 'ENOENT', 'ENOSPC', 'ENOTDIR', 'EPERM']);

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

/** Climbs from the path until a directory can be made or is there, then makes those below it. Returns the first made. */
export function createDirectories(context: Context, path: string, mode: number): string | undefined {
  const { pathType } = context.provider.configuration;
  /** `missing` has those that wait for their parent, the deepest first. */
  const start = () => ({
    current: path,
    missing: [] as string[],
    isClimbing: true,
    first: undefined as string | undefined,
  });

  return repeat(start, (walk) => {
    const { current, missing } = walk;
    const failure = context.provider.createDirectory(current, mode);
    if (failure && walk.isClimbing && context.codeOf(failure, 'mkdir') === 'ENOENT') {
      const cut = current.lastIndexOf(pathType.separator);
      const parent = current.slice(0, Math.max(cut, pathType.rootOf(current).length));
      if (cut >= 0 && parent !== current) {
        missing.push(current);
        walk.current = parent;
        return true;
      }
    }
    const cause = failure && obstacleAt(context, current, failure, missing.length > 0);
    if (cause) throw context.error(cause, 'mkdir', context.form === 'sync' ? path : current);
    if (!failure) walk.first ??= current;
    walk.isClimbing = false;
    const next = missing.pop();
    walk.current = next ?? current;
    return next !== undefined;
  }).first;
}

/** What to report of a failed `mkdir`, unless a directory is there anyway. */
function obstacleAt(
  context: Context,
  path: string,
  failure: Failure,
  isAncestor: boolean,
): Failure | ErrorCode | undefined {
  const code = context.codeOf(failure, 'mkdir');
  if (FINAL_CODES.has(code)) return failure;
  const found = context.provider.stat(path, true);
  const clash = isAncestor && code === 'EEXIST' ? 'ENOTDIR' : 'EEXIST';
  if (!(found instanceof Failure)) return found.kind === 'directory' ? undefined : clash;
  return clash === 'ENOTDIR' && context.form !== 'sync' ? clash : found.withCode(context.codeOf(found, 'stat'));
}
