import { Failure } from '../../errors/failure';
import type { Attributes } from '../../provider/provider';
import type { Context } from '../context';
import { meansMissing } from '../operations/status';

/** What to copy, and where to. */
export interface Pair {
  readonly from: string;
  readonly to: string;
}

/** A pair, with what was found at each end. */
export interface FoundPair extends Pair {
  readonly source: Attributes;
  readonly existing: Attributes | undefined;
}

export function findPair(context: Context, { from, to }: Pair, follow: boolean): FoundPair {
  return { from, to, source: find(context, from, follow), existing: findIfThere(context, to, follow) };
}

export function find(context: Context, path: string, follow: boolean): Attributes {
  const systemPath = context.path(path);
  return context.check(context.provider.stat(systemPath, follow), follow ? 'stat' : 'lstat', systemPath);
}

export function findIfThere(context: Context, path: string, follow: boolean): Attributes | undefined {
  const systemPath = context.path(path);
  const found = context.provider.stat(systemPath, follow);
  if (!(found instanceof Failure)) return found;
  if (meansMissing(context, found, follow && context.form === 'sync')) return undefined;
  throw context.error(found, follow ? 'stat' : 'lstat', systemPath);
}

export function leadsToDirectory(context: Context, path: string): boolean {
  const found = context.provider.stat(context.toSystemPath(path), true);
  return !(found instanceof Failure) && found.kind === 'directory';
}

export function isSameFile(a: Attributes, b: Attributes | Failure | undefined): boolean {
  return b !== undefined && !(b instanceof Failure) && a.device === b.device && a.inode === b.inode;
}

/** Whether `path` is `directory` or below it, going by their text alone. */
export function isWithin(context: Context, path: string, directory: string): boolean {
  const { sep } = context.platform.paths.module;
  const namesOf = (each: string): string[] => context.resolve(each).split(sep).filter(Boolean);
  const names = namesOf(path);
  return namesOf(directory).every((name, index) => names[index] === name);
}
