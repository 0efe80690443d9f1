import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import { checkOptions, encodeName } from '../arguments/encoding';
import { isUrl } from '../arguments/file-url';
import { checkPath } from '../arguments/path-argument';
import type { Context } from '../context';
import type { Operation } from '../forms';

/** Links whose `..` mean one thing as text and another to the system can keep Node busy for ever. Not us. */
const MAX_REPLACEMENTS = 4096;

/** `realpath.native` and `promises.realpath`: the system's answer. */
export const nativeRealpath: Operation = (context, pathArgument, options) => {
  const { encoding } = checkOptions(options);
  const path = context.path(pathArgument);
  return () => encodeName(context.check(context.provider.realPath(path, true), 'realpath', path), encoding);
};

/** Node's own: it resolves the path as text, then replaces links one by one, and keeps the caller's spelling. */
export const realpath: Operation = (context, pathArgument, options) => {
  const { encoding } = checkOptions(options);
  // Alone among the calls, this one turns anything into a string.
  const path = context.resolve(checkPath(isUrl(pathArgument) ? pathArgument : String(pathArgument), context.platform));
  return () => encodeName(withoutLinks(context, path), encoding);
};

function withoutLinks(context: Context, start: string): string {
  let path = start;
  for (let count = 0; count < MAX_REPLACEMENTS; count++) {
    const replaced = replaceFirstLink(context, path);
    if (replaced === undefined) return path;
    path = replaced;
  }
  throw context.error(Failure.linkLoop, 'stat', start);
}

function replaceFirstLink(context: Context, path: string): string | undefined {
  const { provider, platform } = context;
  const { pathType } = provider.configuration;
  // The null device is there although the directory above it may not be.
  if (path === platform.environment.nullDevice) return undefined;
  const root = pathType.rootOf(path);
  if (pathType.allowsMultipleRoots) context.check(provider.stat(context.toSystemPath(root), false), 'lstat', root);

  for (let start = root.length, end: number; start < path.length; start = end + 1) {
    end = path.indexOf(pathType.separator, start);
    if (end < 0) end = path.length;
    const prefix = context.toSystemPath(path.slice(0, end));
    if (context.check(provider.stat(prefix, false), 'lstat', prefix).kind !== 'link') continue;
    context.check(provider.stat(prefix, true), 'stat', prefix);
    const target = nameToText(context.check(provider.readSymbolicLink(prefix), 'readlink', prefix));
    return context.resolve(path.slice(0, start), target, path.slice(end + 1));
  }
  return undefined;
}
