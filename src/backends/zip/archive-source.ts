import type { Buffer } from 'node:buffer';
import { Exception } from '../../engine/errors/exceptions';
import { Failure } from '../../engine/errors/failure';
import { IOException } from '../../engine/errors/io-exceptions';
import type { Attributes } from '../../engine/provider/provider';
import type { DirectorySource, Source } from '../../engine/memory/tree/source';
import { Folder, type Member } from './archive-index';
import { storedModeOf } from './format/modes';
import type { Entry } from './format/records';
import { timesOf } from './format/times';
import type { ZipSettings } from './zip-options';

/** The extended attribute that ties a file or directory to its entry, even after it is moved. */
export const ORIGIN = 'zip:origin';

/** `implied` for a directory without an entry, and `undefined` for what was made after the archive was opened. */
export function originOf({ extended }: Attributes): Member | 'implied' | undefined {
  return extended?.get(ORIGIN) as Member | 'implied' | undefined; // Only `archiveSource` sets it.
}

export function memberOf(attributes: Attributes): Member | undefined {
  const origin = originOf(attributes);
  return origin === 'implied' ? undefined : origin;
}

/** The archive as a tree that is read on demand. Directories without an entry get the time `now`. */
export function archiveSource(
  root: Folder,
  read: (entry: Entry) => Buffer,
  { defaultModes }: ZipSettings,
  now: number,
): DirectorySource {
  function ofFolder({ member, children }: Folder): DirectorySource {
    return {
      kind: 'directory',
      mode: (member && storedModeOf(member.entry)) ?? defaultModes.directory,
      ...(member ? timesOf(member.entry) : { modified: now }),
      extended: new Map([[ORIGIN, member ?? 'implied']]),
      list: () =>
        Array.from(children, ([name, child]) => [name, child instanceof Folder ? ofFolder(child) : ofFile(child)]),
    };
  }

  function ofFile(member: Member): Source {
    const { entry } = member;
    const { modified, accessed, born } = timesOf(entry);
    return {
      kind: 'file',
      size: entry.size,
      mode: storedModeOf(entry) ?? defaultModes.file,
      modified,
      accessed,
      born,
      extended: new Map().set(ORIGIN, member),
      read: () => orFailure(() => read(entry)),
    };
  }

  return ofFolder(root);
}

/** Turns an error in reading the archive into a provider's result. */
export function orFailure<T>(action: () => T): T | Failure {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Exception)) throw error;
    const failure = Failure.ioError.because(error.message);
    return error instanceof IOException && error.code !== 'EIO' ? failure.withCode(error.code) : failure;
  }
}
