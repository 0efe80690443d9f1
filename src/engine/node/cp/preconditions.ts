import type { Context } from '../context';
import { createDirectories } from '../operations/mkdir';
import { exists } from '../operations/status';
import { findIfThere, isSameFile, isWithin, type FoundPair } from './pair';
import { directoryOverFile, fileOverDirectory, intoItself, sameFile } from './refusals';

/** What Node's JavaScript asks of each entry before it copies it. */
export function checkPair(context: Context, { from, to, source, existing }: FoundPair): void {
  const isDirectory = source.kind === 'directory';
  if (isSameFile(source, existing)) throw sameFile(to);
  if (existing && isDirectory && existing.kind !== 'directory') throw directoryOverFile(from, to);
  if (existing?.kind === 'directory' && !isDirectory) throw fileOverDirectory(from, to);
  if (isDirectory && isWithin(context, to, from)) throw intoItself(from, to);
}

/** Refuses a destination that is inside the source by way of a link, and makes the directories above it. */
export function prepareParents(context: Context, { from, to, source }: FoundPair): void {
  const { module } = context.platform.paths;
  const sourceParent = context.resolve(module.dirname(from));
  for (let below = to; ;) {
    const parent = context.resolve(module.dirname(below));
    if (parent === sourceParent || parent === module.parse(parent).root) break;
    const found = findIfThere(context, parent, true);
    if (found === undefined) break;
    if (isSameFile(source, found)) throw intoItself(from, below);
    below = parent;
  }
  const parent = module.dirname(to);
  const isThere = context.form === 'sync' ? exists(context, parent) : findIfThere(context, parent, true);
  if (!isThere) createDirectories(context, context.toSystemPath(parent), 0o777);
}
