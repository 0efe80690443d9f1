import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { Attributes, Outcome, Provider } from '../../provider/provider';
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
  const isByName = platform.libuv.resolvesNameByName && path !== platform.environment.nullDevice;
  return isByName ? resolveNameByName(provider, path) : provider.realPath(path, true);
}

interface Walk {
  root: string | null;
  resolved: string[];
  /** The names still to come, last first. A trailing separator counts as `.`. */
  readonly pending: string[];
  hops: number;
  /** Set to end early. */
  result?: string | Outcome;
}

/** As glibc does: always by absolute path, and with no look into a directory for its `.` or `..`. */
function resolveNameByName(provider: Provider, path: string): string | Failure {
  const { pathType } = provider.configuration;
  const start = path === '' ? Failure.notFound : pathType.split(path).root ? '' : provider.workingDirectory();
  if (start instanceof Failure) return start;
  const begin = (): Walk => {
    const { root, names } = pathType.split(start);
    return insert({ root, resolved: [...names], pending: [], hops: 0 }, path);
  };
  const insert = (walk: Walk, text: string): Walk => {
    const { root, names } = pathType.split(text);
    if (root !== null) Object.assign(walk, { root, resolved: [] });
    if (text.endsWith(pathType.separator)) walk.pending.push('.');
    walk.pending.push(...names.toReversed());
    return walk;
  };

  const { result, root, resolved } = repeat(begin, (walk) => {
    const { pending } = walk;
    const name = pending.at(-1);
    if (name === '..') walk.resolved.pop();
    if (name === undefined || name === '.' || name === '..') return pending.pop() !== undefined;
    const current = pathType.format(walk.root, [...walk.resolved, name]);
    const target = provider.readSymbolicLink(current);
    if (target instanceof Failure) {
      const following = pending.findLast((each, index) => each !== '.' && index < pending.length - 1);
      const mustBeDirectory = pending.length > 1 && (following ?? '..') === '..';
      const failure = mustBeDirectory ? provider.access(current + pathType.separator, 0, true) : target;
      if (failure !== Failure.notLink) walk.result = failure;
      walk.resolved.push(pending.pop()!);
    } else {
      pending.pop();
      if (++walk.hops > provider.platform.limits.linkHops) walk.result = Failure.linkLoop;
      else if (target === provider.platform.environment.nullDevice && pending.length === 0) walk.result = target;
      else insert(walk, target);
    }
    return walk.result === undefined;
  });
  return result ?? pathType.format(root, resolved);
}

/** Node's own: it resolves the path as text, then replaces links one by one, and keeps the caller's spelling. */
export const realpath: CallBody = (context, pathArgument, options) => {
  const { encoding } = checkOptions(options);
  // Alone among the calls, this one turns anything into a string.
  const path = context.resolve(checkPath(isUrl(pathArgument) ? pathArgument : String(pathArgument), context.platform));
  return () => encodeName(withoutLinks(context, path), encoding);
};

function withoutLinks(context: Context, start: string): string {
  const begin = () => ({ path: start, soundLinks: [] as Attributes[], count: 0 });
  return repeat(begin, (walk) => {
    if (walk.count === MAX_REPLACEMENTS) throw context.error(Failure.linkLoop, 'stat', start);
    const replaced = replaceFirstLink(context, walk.path, walk.soundLinks);
    walk.path = replaced ?? walk.path;
    walk.count++;
    return replaced !== undefined;
  }).path;
}

function replaceFirstLink(context: Context, path: string, soundLinks: Attributes[]): string | undefined {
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
    const isSound = soundLinks.some(({ device, inode }) => inode === found.inode && device === found.device);
    if (!isSound) context.check(provider.stat(prefix, true), 'stat', prefix);
    const target = nameToText(context.check(provider.readSymbolicLink(prefix), 'readlink', prefix));
    if (!isSound) soundLinks.push(found);
    scan.replaced = context.resolve(path.slice(0, start), target, path.slice(end + 1));
    return false;
  }).replaced;
}
