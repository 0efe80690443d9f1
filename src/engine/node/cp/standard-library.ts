import { Failure } from '../../errors/failure';
import { openOptions, type Outcome } from '../../provider/provider';
import { READ_ONLY } from '../arguments/flags';
import type { Context } from '../context';
import { send } from '../operations/copy-file';
import { systemRealPath } from '../operations/realpath';
import { isSameFile, leadsToDirectory } from './pair';

// The functions of C++'s `std::filesystem` that Node copies with, as GCC's library has them. Paths are system paths.

const REPLACE = openOptions({ write: true, create: true, truncate: true });
const CREATE_NEW = openOptions({ write: true, create: true, exclusive: true });
const OWNER_WRITE = 0o200;

export function isNotFound(context: Context, failure: Failure): boolean {
  return ['ENOENT', 'ENOTDIR'].includes(context.codeOf(failure, 'stat'));
}

/** `copy_file`. It writes into a file that is there, and so through a link, and never removes one. */
export function copyFile(
  context: Context,
  from: string,
  to: string,
  ifExists: 'replace' | 'skip' | 'fail',
): Outcome | 'skipped' {
  const { provider } = context;
  const existing = provider.stat(to, true);
  if (existing instanceof Failure && !isNotFound(context, existing)) return existing;
  const original = provider.stat(from, true);
  if (original instanceof Failure) return original;
  if (original.kind !== 'file') return Failure.invalidArgument;
  if (!(existing instanceof Failure)) {
    if (existing.kind !== 'file') return Failure.invalidArgument;
    if (isSameFile(original, existing) || ifExists === 'fail') return Failure.exists;
    if (ifExists === 'skip') return 'skipped';
  }
  const withinStore = provider.copyFile ? provider.copyFile(from, to, ifExists === 'replace') : Failure.unsupported;
  if (withinStore !== Failure.unsupported) return withinStore;

  const source = provider.open(from, READ_ONLY, 0);
  if (source instanceof Failure) return source;
  try {
    const target = provider.open(to, ifExists === 'replace' ? REPLACE : CREATE_NEW, OWNER_WRITE);
    if (target instanceof Failure) return target === Failure.exists && ifExists === 'skip' ? 'skipped' : target;
    const failure = target.change({ mode: original.mode }) ?? send(source, target, original.size);
    const closing = target.close();
    return failure ?? closing;
  } finally {
    source.close();
  }
}

/** `create_directory`, which is content with one that is there. */
export function createDirectory(context: Context, path: string): Outcome {
  const failure = context.provider.createDirectory(path, 0o777);
  return failure === Failure.exists && leadsToDirectory(context, path) ? undefined : failure;
}

/** `create_directories`. */
export function createDirectories(context: Context, path: string): Outcome {
  const missing: string[] = [];
  for (let next = path; next !== '' && next !== missing.at(-1); next = parentOf(context, next)) {
    const found = context.provider.stat(next, true);
    if (!(found instanceof Failure)) {
      if (found.kind !== 'directory') return Failure.notDirectory;
      break;
    }
    if (!isNotFound(context, found)) return found;
    missing.push(next);
  }
  for (const next of missing.reverse()) {
    const failure = createDirectory(context, next);
    if (failure) return failure;
  }
  return undefined;
}

/** `remove`, which takes a file or an empty directory, and is content with nothing. */
export function remove({ provider }: Context, path: string): Outcome {
  const unlinking = provider.unlink(path);
  const failure = unlinking === Failure.isDirectory ? provider.removeDirectory(path) : unlinking;
  return failure === Failure.notFound ? undefined : failure;
}

/** `parent_path`: all before the last separator, so `a/` has the parent `a`, and `a` has the empty one. */
export function parentOf({ provider }: Context, path: string): string {
  const { pathType } = provider.configuration;
  const root = pathType.rootOf(path);
  let end = path.lastIndexOf(pathType.separator);
  while (end > root.length && path[end - 1] === pathType.separator) end--;
  return path.slice(0, Math.max(end, root.length));
}

/** `weakly_canonical` of an absolute path: the real path of as much as exists, and the rest tidied as text. */
export function weaklyCanonical(context: Context, path: string): string {
  const { module } = context.platform.paths;
  for (let head = path; ; head = parentOf(context, head)) {
    const real = systemRealPath(context, context.toSystemPath(head));
    if (typeof real === 'string') return module.join(real, path.slice(head.length));
    if (head === parentOf(context, head)) return module.normalize(path);
  }
}
