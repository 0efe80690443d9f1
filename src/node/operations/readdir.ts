import { Buffer } from 'node:buffer';
import { Failure } from '../../errors/failure';
import { nameToBytes, nameToText } from '../../path/name-bytes';
import { DIRENT_TYPES } from '../../platform/constants';
import type { DirectoryEntry } from '../../provider/provider';
import { checkBoolean } from '../arguments/checks';
import { checkOptions, encodeName, type Encoding } from '../arguments/encoding';
import { checkPath, givenPath } from '../arguments/path-argument';
import type { Context } from '../context';
import { Dirent } from '../dirent';
import type { Operation } from '../forms';
import { NODE_MAJOR } from '../running-node';

export const readdir: Operation = (context, pathArgument, options) => {
  const { encoding, recursive, withFileTypes } = checkOptions(options);
  const path = checkPath(pathArgument, context.platform);
  if (context.form !== 'promise') checkBoolean(recursive ?? false, 'options.recursive');
  const given = withFileTypes ? givenPath(pathArgument, context.platform) : path;
  if (recursive) return () => listRecursively(context, path, given, encoding, Boolean(withFileTypes));
  if (withFileTypes) return () => list(context, path).map((entry) => toDirent(entry, given, encoding));
  return () => list(context, path).map((entry) => encodeName(entry.name, encoding));
};

export function toDirent({ name, kind }: DirectoryEntry, parentPath: string | Buffer, encoding: Encoding): Dirent {
  return new Dirent(encodeName(name, encoding), DIRENT_TYPES[kind], parentPath);
}

function list(context: Context, path: string): readonly DirectoryEntry[] {
  const systemPath = context.toSystemPath(path);
  return context.check(context.provider.list(systemPath), 'scandir', systemPath);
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
  // Before Node 26, the promise form takes the directory found last, and the others the one found first.
  const takesLast = form === 'promise' && NODE_MAJOR < 26;
  const followsLinks = !withFileTypes || NODE_MAJOR >= 26 || (NODE_MAJOR >= 22 && form !== 'promise');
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
      prefix === '' ? given : Buffer.isBuffer(given) || encoding === 'buffer' ? nameToBytes(path) : nameToText(path);
    for (const entry of next.entries ?? list(context, path)) {
      results.push(withFileTypes ? toDirent(entry, parentPath, encoding) : encodeName(prefix + entry.name, encoding));
      if (entry.kind !== 'directory' && (entry.kind !== 'link' || !followsLinks)) continue;
      const child = module.join(path, entry.name);
      const isTakenOnTrust = entry.kind === 'directory' && (withFileTypes || NODE_MAJOR >= 26);
      if (!isTakenOnTrust && !leadsToDirectory(child)) continue;
      pending.push({
        path: child,
        prefix: prefix + entry.name + module.sep,
        entries: takesLast ? list(context, child) : undefined,
      });
    }
  }
}
