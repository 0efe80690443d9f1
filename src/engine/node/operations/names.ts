import { Failure } from '../../errors/failure';
import type { LinkType } from '../../provider/provider';
import { checkOptions, encodeName } from '../arguments/encoding';
import { checkPath } from '../arguments/path-argument';
import type { Context } from '../context';
import { codedError, invalidValue } from '../errors/coded-errors';
import type { CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';

export const rename: CallBody = (context, oldPath, newPath) => {
  const from = context.path(oldPath, 'oldPath');
  const to = context.path(newPath, 'newPath');
  return () => context.check(context.provider.rename(from, to), 'rename', from, to);
};

export const unlink: CallBody = (context, pathArgument) => {
  const path = context.path(pathArgument);
  return () => context.check(context.provider.unlink(path), 'unlink', path);
};

export const link: CallBody = (context, existingPath, newPath) => {
  const existing = context.path(existingPath, 'existingPath');
  const path = context.path(newPath, 'newPath');
  return () => context.check(context.provider.createLink(path, existing), 'link', existing, path);
};

export const symlink: CallBody = (context, targetArgument, pathArgument, typeArgument) => {
  if (NODE.symlinkChecksTypeStrictly) checkLinkType(typeArgument);
  const target = checkPath(targetArgument, context.platform, 'target');
  const path = context.path(pathArgument);
  const type = checkLinkType(typeArgument);
  return () => createSymbolicLink(context, target, path, type);
};

/** Without a type, a link is for a directory if its target is one now. */
export function createSymbolicLink(context: Context, target: string, path: string, type?: LinkType): void {
  const { provider, platform, state } = context;
  if (type === undefined && platform.rules.linksHaveTypes) {
    const attributes = provider.stat(context.toSystemPath(context.resolve(path, '..', target)), true);
    if (!(attributes instanceof Failure) && attributes.kind === 'directory') type = 'dir';
  }
  const stored = platform.paths.toLinkTarget(target, type === 'junction', path, state.workingDirectory);
  context.check(provider.createSymbolicLink(path, stored, type ?? 'file'), 'symlink', stored, path);
}

export const readlink: CallBody = (context, pathArgument, options) => {
  const { encoding } = checkOptions(options);
  const path = context.path(pathArgument, NODE.readlinkNamesOldPath || context.form === 'promise' ? 'oldPath' : 'path');
  return () => encodeName(context.check(context.provider.readSymbolicLink(path), 'readlink', path), encoding);
};

function checkLinkType(type: unknown): LinkType | undefined {
  if (type === 'file' || type === 'dir' || type === 'junction') return type;
  if (type === undefined || type === null) return undefined;
  if (NODE.symlinkChecksTypeStrictly)
    throw invalidValue('type', type, "must be one of: 'dir', 'file', 'junction', null, undefined");
  if (typeof type !== 'string') return undefined;
  const message = `Symlink type must be one of "dir", "file", or "junction". Received "${type}"`;
  throw codedError(Error, 'ERR_FS_INVALID_SYMLINK_TYPE', message);
}
