import { Buffer } from '../../../runtime/bytes';
import { Failure } from '../../errors/failure';
import { DIRENT_TYPES } from '../../platform/constants';
import type { DirectoryEntry } from '../../provider/provider';
import { checkBoolean } from '../arguments/checks';
import { checkOptions, encodeName, type Encoding } from '../arguments/encoding';
import { checkPath, givenPath } from '../arguments/path-argument';
import type { Context } from '../context';
import { Dirent } from '../dirent';
import type { CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';

export const readdir: CallBody = (context, pathArgument, options) => {
  const { encoding, recursive, withFileTypes } = checkOptions(options);
  const path = checkPath(pathArgument, context.platform);
  if (context.form !== 'promise') checkBoolean(recursive ?? false, 'options.recursive');
  const given = withFileTypes || recursive ? givenPath(pathArgument, context.platform) : path;
  if (recursive) return () => listRecursively(context, path, given, encoding, Boolean(withFileTypes));
  if (withFileTypes) return () => list(context, path).map((entry) => toDirent(entry, given, encoding));
  return () => list(context, path).map((entry) => encodeName(entry.name, encoding));
};

export function toDirent({ name, kind }: DirectoryEntry, parentPath: string | Buffer, encoding: Encoding): Dirent {
  return new Dirent(encodeName(name, encoding), DIRENT_TYPES[kind], parentPath);
}

/**
 * Where a recursive listing goes next. Node joins the name as the caller gets it, so bytes are refused, and a name that
 * its encoding changes leads astray.
 */
export function pathBelow({ platform }: Context, parent: string | Buffer, name: string, encoding: Encoding): string {
  // For bytes, `join` throws the very error that it does in Node.
  return checkPath(platform.paths.module.join(parent as string, encodeName(name, encoding) as string), platform);
}

function list(context: Context, path: string): readonly DirectoryEntry[] {
  const systemPath = context.toSystemPath(path);
  return context.check(context.provider.list(systemPath), 'scandir', systemPath);
}

/** Text is normalized as it is joined, and bytes are not. */
function joinParts({ platform }: Context, base: string | Buffer, relative: string | Buffer): string | Buffer {
  const { module } = platform.paths;
  if (typeof base === 'string' && typeof relative === 'string') return module.join(base, relative);
  const start = Buffer.from(base);
  const endsInSeparator = ['/', module.sep].includes(start.toString('latin1', start.length - 1));
  return Buffer.concat([start, Buffer.from(endsInSeparator ? '' : module.sep), Buffer.from(relative)]);
}

function listRecursively(
  context: Context,
  base: string,
  given: string | Buffer,
  encoding: Encoding,
  withFileTypes: boolean,
): unknown[] {
  const { form, platform, provider } = context;
  const { module } = platform.paths;
  const takesLast = form === 'promise' && NODE.readdirPromiseTakesLastFound;
  const followsLinks = !withFileTypes || NODE.recursiveReaddirIsNative || (NODE.readdirWithTypesFollowsLinks && form !== 'promise');
  const joinsBytes = NODE.recursiveReaddirIsNative;
  const tripsOnAnyName = !joinsBytes && followsLinks && (typeof given !== 'string' || encoding === 'buffer');
  const leadsToDirectory = (path: string): boolean => {
    const target = provider.stat(context.toSystemPath(path), true);
    return !(target instanceof Failure) && target.kind === 'directory';
  };

  const results: unknown[] = [];
  const pending = [{ path: base, prefix: '', entries: takesLast ? list(context, base) : undefined }];
  for (let index = 0; ; index++) {
    const next = takesLast ? pending.pop() : pending[index];
    if (next === undefined) return results;
    const { path, prefix } = next;
    const parentPath =
      prefix === '' ? given : joinsBytes ? joinParts(context, given, encodeName(prefix.slice(0, -1), encoding)) : path;
    for (const entry of next.entries ?? list(context, path)) {
      results.push(withFileTypes ? toDirent(entry, parentPath, encoding) : encodeName(prefix + entry.name, encoding));
      if (entry.kind !== 'directory' && (entry.kind !== 'link' || !followsLinks) && !tripsOnAnyName) continue;
      const child = joinsBytes ? module.join(path, entry.name) : pathBelow(context, parentPath, entry.name, encoding);
      const isTakenOnTrust = entry.kind === 'directory' && (withFileTypes || NODE.recursiveReaddirIsNative);
      if (!isTakenOnTrust && !leadsToDirectory(child)) continue;
      pending.push({
        path: child,
        prefix: prefix + entry.name + module.sep,
        entries: takesLast ? list(context, child) : undefined,
      });
    }
  }
}
