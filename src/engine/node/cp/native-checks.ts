import { Failure } from '../../errors/failure';
import type { Context } from '../context';
import { nativeRefusal } from '../errors/coded-errors';
import type { CopyOptions } from './copy-options';
import { isSameFile, type Pair } from './pair';
import { createDirectories, parentOf } from './standard-library';

/** What `cpSync` asks from Node 22 on before it copies anything. It also makes the directories above the copy. */
export function checkNatively(context: Context, pair: Pair, { dereference, recursive }: CopyOptions): void {
  const { provider, platform } = context;
  const [from, to] = [context.toSystemPath(pair.from), context.toSystemPath(pair.to)];
  // For the source, Node has the sense of `dereference` reversed, and then takes any link for a directory.
  const source = context.check(provider.stat(from, !dereference), dereference ? 'stat' : 'lstat', from);
  const isDirectory = source.kind === 'directory' || source.kind === 'link';
  const existing = provider.stat(to, dereference);
  if (!(existing instanceof Failure)) {
    const original = provider.stat(from, true);
    if (!(original instanceof Failure) && isSameFile(original, provider.stat(to, true))) {
      throw nativeRefusal('ERR_FS_CP_EINVAL', `src and dest cannot be the same ${to}`);
    }
    if (isDirectory && existing.kind !== 'directory') {
      throw nativeRefusal('ERR_FS_CP_DIR_TO_NON_DIR', `Cannot overwrite non-directory ${to} with directory ${from}`);
    }
    if (!isDirectory && existing.kind === 'directory') {
      throw nativeRefusal('ERR_FS_CP_NON_DIR_TO_DIR', `Cannot overwrite directory ${to} with non-directory ${from}`);
    }
  }

  const { sep } = platform.paths.module;
  const inside = from.endsWith(sep) ? from : from + sep;
  if (isDirectory && to.startsWith(inside)) {
    throw nativeRefusal('ERR_FS_CP_EINVAL', `Cannot copy ${inside} to a subdirectory of self ${to}`);
  }
  if (isDirectory && !recursive) {
    throw nativeRefusal('ERR_FS_EISDIR', `Recursive option not enabled, cannot copy a directory: ${inside}`);
  }
  // A failure here shows when the copy is made.
  createDirectories(context, parentOf(context, to));
}
