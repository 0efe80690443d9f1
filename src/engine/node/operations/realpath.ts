import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import { repeat } from '../../provider/waiting';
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
  if (!platform.libuv.resolvesNameByName || path === '') return provider.realPath(path, true);
  // Only absolute paths reach the kernel, so the directories above the working one count, and so does the whole length.
  const { pathType } = provider.configuration;
  const base = pathType.rootOf(path) === '' ? provider.workingDirectory() : undefined;
  const real = base instanceof Failure ? base : provider.realPath(base ? pathType.childOf(base, path) : path, true);
  return typeof real === 'string' && platform.limits.isPathTooLong(real) ? Failure.pathTooLong : real;
}

/** Node's own: it resolves the path as text, then replaces links one by one, and keeps the caller's spelling. */
export const realpath: CallBody = (context, pathArgument, options) => {
  const { encoding } = checkOptions(options);
  // Alone among the calls, this one turns anything into a string.
  const path = context.resolve(checkPath(isUrl(pathArgument) ? pathArgument : String(pathArgument), context.platform));
  return () => encodeName(withoutLinks(context, path), encoding);
};

function withoutLinks(context: Context, start: string): string {
  const begin = () => ({ path: start, soundLinks: new Set<string>(), count: 0 });
  return repeat(begin, (walk) => {
    if (walk.count === MAX_REPLACEMENTS) throw context.error(Failure.linkLoop, 'stat', start);
    const replaced = replaceFirstLink(context, walk.path, walk.soundLinks);
    walk.path = replaced ?? walk.path;
    walk.count++;
    return replaced !== undefined;
  }).path;
}

function replaceFirstLink(context: Context, path: string, soundLinks: Set<string>): string | undefined {
  const { provider, platform } = context;
  const { pathType } = provider.configuration;
  // The null device is there although the directory above it may not be.
  if (path === platform.environment.nullDevice) return undefined;
  const root = pathType.rootOf(path);
  if (pathType.allowsMultipleRoots) context.check(provider.stat(context.toSystemPath(root), false), 'lstat', root);

  const begin = () => ({ start: root.length, replaced: undefined as string | undefined });
  return repeat(begin, (scan) => {
    const { start } = scan;
    if (start >= path.length) return false;
    const cut = path.indexOf(pathType.separator, start);
    const end = cut < 0 ? path.length : cut;
    const prefix = context.toSystemPath(path.slice(0, end));
    const found = context.check(provider.stat(prefix, false), 'lstat', prefix);
    if (found.kind !== 'link') {
      scan.start = end + 1;
      return true;
    }
    // Node makes sure only once that a link leads somewhere, although under another name it may not.
    const link = `${found.device}:${found.inode}`;
    if (!soundLinks.has(link)) context.check(provider.stat(prefix, true), 'stat', prefix);
    const target = nameToText(context.check(provider.readSymbolicLink(prefix), 'readlink', prefix));
    soundLinks.add(link);
    scan.replaced = context.resolve(path.slice(0, start), target, path.slice(end + 1));
    return false;
  }).replaced;
}
