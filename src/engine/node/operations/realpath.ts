import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { Provider } from '../../provider/provider';
import { checkOptions, encodeName } from '../arguments/encoding';
import { isUrl } from '../arguments/file-url';
import { checkPath } from '../arguments/path-argument';
import type { Context } from '../context';
import type { CallBody } from '../forms';

/** Node resolves `..` in a link as text, and so loops for ever on some links. After this many, heapfs gives ELOOP. */
const MAX_REPLACEMENTS = 4096;

/** `realpath.native` and `promises.realpath`: the system's answer. */
export const nativeRealpath: CallBody = (context, pathArgument, options) => {
  const { encoding } = checkOptions(options);
  const path = context.path(pathArgument);
  return () => encodeName(context.check(systemRealPath(context, path), 'realpath', path), encoding);
};

export function systemRealPath({ platform, provider }: Context, path: string): string | Failure {
  const isByName = platform.libuv.resolvesNameByName && path !== platform.environment.nullDevice;
  return isByName ? resolveNameByName(provider, path) : provider.realPath(path, true);
}

/** As glibc does: always by absolute path, and with no look into a directory for its `.` or `..`. */
function resolveNameByName(provider: Provider, path: string): string | Failure {
  const { pathType } = provider.configuration;
  const start = path === '' ? Failure.notFound : pathType.split(path).root ? '' : provider.workingDirectory();
  if (start instanceof Failure) return start;
  const from = pathType.split(start);
  let [root, resolved] = [from.root, [...from.names]];
  /** The names still to come, last first. A trailing separator counts as `.`. */
  const pending: string[] = [];
  const insert = (text: string): void => {
    const parsed = pathType.split(text);
    if (parsed.root !== null) [root, resolved] = [parsed.root, []];
    if (text.endsWith(pathType.separator)) pending.push('.');
    pending.push(...parsed.names.toReversed());
  };

  insert(path);
  for (let hops = 0, name = pending.pop(); name !== undefined; name = pending.pop()) {
    if (name === '..') resolved.pop();
    if (name === '.' || name === '..') continue;
    const current = pathType.format(root, [...resolved, name]);
    const target = provider.readSymbolicLink(current);
    if (!(target instanceof Failure)) {
      if (++hops > provider.platform.limits.linkHops) return Failure.linkLoop;
      if (target === provider.platform.environment.nullDevice && pending.length === 0) return target;
      insert(target);
      continue;
    }
    const mustBeDirectory = pending.length > 0 && (pending.findLast((each) => each !== '.') ?? '..') === '..';
    const failure = mustBeDirectory ? provider.access(current + pathType.separator, 0, true) : target;
    if (failure && failure !== Failure.notLink) return failure;
    resolved.push(name);
  }
  return pathType.format(root, resolved);
}

/** Node's own: it resolves the path as text, then replaces links one by one, and keeps the caller's spelling. */
export const realpath: CallBody = (context, pathArgument, options) => {
  const { encoding } = checkOptions(options);
  // Alone among the calls, this one turns anything into a string.
  const path = context.resolve(checkPath(isUrl(pathArgument) ? pathArgument : String(pathArgument), context.platform));
  return () => encodeName(withoutLinks(context, path), encoding);
};

function withoutLinks(context: Context, start: string): string {
  let path = start;
  const seenLinks = new Set<string>();
  for (let count = 0; count < MAX_REPLACEMENTS; count++) {
    const replaced = replaceFirstLink(context, path, seenLinks);
    if (replaced === undefined) return path;
    path = replaced;
  }
  throw context.error(Failure.linkLoop, 'stat', start);
}

function replaceFirstLink(context: Context, path: string, seenLinks: Set<string>): string | undefined {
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
    const { kind, device, inode } = context.check(provider.stat(prefix, false), 'lstat', prefix);
    if (kind !== 'link') continue;
    // Node makes sure only once that a link leads somewhere, although under another name it may not.
    if (!seenLinks.has(`${device}:${inode}`)) context.check(provider.stat(prefix, true), 'stat', prefix);
    seenLinks.add(`${device}:${inode}`);
    const target = nameToText(context.check(provider.readSymbolicLink(prefix), 'readlink', prefix));
    return context.resolve(path.slice(0, start), target, path.slice(end + 1));
  }
  return undefined;
}
