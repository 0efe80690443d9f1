import { checkBoolean } from '../arguments/checks';
import { checkOptions, encodeName } from '../arguments/encoding';
import { checkPath, givenPath } from '../arguments/path-argument';
import { toDirent } from '../dirent';
import type { CallBody } from '../forms';
import { listRecursively } from './list-recursively';

export const readdir: CallBody = (context, pathArgument, options) => {
  const { encoding, recursive, withFileTypes } = checkOptions(options);
  const path = checkPath(pathArgument, context.platform);
  if (context.form !== 'promise') checkBoolean(recursive ?? false, 'options.recursive');
  const given = withFileTypes || recursive ? givenPath(pathArgument, context.platform) : path;
  if (recursive) return () => listRecursively(context, path, given, encoding, Boolean(withFileTypes));
  if (withFileTypes) return () => context.list(path).map((entry) => toDirent(entry, given, encoding));
  return () => context.list(path).map((entry) => encodeName(entry.name, encoding));
};
