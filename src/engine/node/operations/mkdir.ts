import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import { checkBoolean, checkMode, type Options } from '../arguments/checks';
import type { Context } from '../context';
import type { CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';

/** After these, Node gives up without a look at what is there. */
const FINAL_CODES = new Set(['EACCES', 'ENOSPC', 'ENOTDIR', 'EPERM']);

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

/** Tries the whole path, and backs up a name at a time while a parent is missing. Returns the first one made. */
export function createDirectories(context: Context, path: string, mode: number): string | undefined {
  const { provider } = context;
  const { pathType } = provider.configuration;
  const isSync = context.form === 'sync';
  const pending = [path];
  const retried = new Set<string>();
  let first: string | undefined;

  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const failure = provider.createDirectory(next, mode);
    if (failure === undefined) {
      first ??= next;
      continue;
    }
    const blamed = isSync ? path : next;
    const code = context.codeOf(failure, 'mkdir');
    if (FINAL_CODES.has(code)) throw context.error(failure, 'mkdir', blamed);

    if (code === 'ENOENT') {
      const cut = next.lastIndexOf(pathType.separator);
      const parent = next.slice(0, Math.max(cut, pathType.rootOf(next).length));
      // Node never gives up if the parent cannot be made to exist, as in a deleted working directory.
      if (cut < 0 || parent === next || retried.has(next)) throw context.error(failure, 'mkdir', blamed);
      retried.add(next);
      pending.push(next, parent);
      continue;
    }

    const found = provider.stat(next, true);
    if (!(found instanceof Failure) && found.kind === 'directory') continue;
    const blocksChild = code === 'EEXIST' && pending.length > 0;
    if (found instanceof Failure && (isSync || !blocksChild)) throw context.error(found, 'mkdir', blamed);
    throw context.error(blocksChild ? 'ENOTDIR' : 'EEXIST', 'mkdir', blamed);
  }
  return first;
}
