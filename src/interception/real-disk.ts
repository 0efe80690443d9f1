import { isOnHost } from '../backends/host/on-host';
import { realSystem } from '../backends/host/real-system';
import { isUrl } from '../engine/node/arguments/file-url';
import type { HostMapping } from './host-mapping';
import { isProjectPath } from './project-paths';
import { currentTarget, takers, type Target } from './target';
import { shownPathOf } from './url-facade';
import { currentView, hostMapping } from './view';
import { programAt } from './windows/programs';

const CHANGES =
  /^(?:appendFile|l?ch(?:mod|own)|copyFile|cp|link|l?utimes|mkd|rename|rm|symlink|truncate|unlink|writeFile|WriteStream)/;
const OPENS = /^open(?:Sync)?$/;
const READS = /^(?:readFile|ReadStream)/;
const LOOKS = /^(?:stat|access|exists)(?:Sync)?$/;
const PROGRAM_FILE = /\.(?:exe|cmd)$/i;
const TWO_PATHS = /^(?:copyFile|cp|link|rename|symlink)/;

/** The engine's `FIRST_DESCRIPTOR`, repeated so that a call on a real descriptor does not load the engine. */
const FIRST_IN_MEMORY = 1_000_000_000;
export const FIRST_OF_TESTS = 1_100_000_000;

/** Where a call of `node:fs` goes, or `undefined` for the real disk. It may put the real paths in `args`. */
export function routeCall(name: string, args: unknown[]): Target | undefined {
  const target = currentTarget();
  const first = args[0];
  if (target === undefined) {
    const isAsked = takers.tests && !isOnHost() && typeof first !== 'number' && changesDisk(name, args);
    return isAsked ? takers.tests!.beforeRealChange(name, changedPath(name, args)) : undefined;
  }
  if (typeof first !== 'string' && isRealDescriptor(first)) return undefined;
  // What was opened for the whole process stays open in a test that has a file system of its own.
  if (typeof first === 'number') return first < FIRST_OF_TESTS ? (takers.process ?? target) : target;
  if (target.reach.passThrough?.takes(target, name, args) || target.leavesToHost?.(name, args)) return undefined;
  if (realSystem().platform === 'win32') respellProjectPaths(target, name, args);
  return target;
}

/** On a POSIX file system `D:\project\out` is `/project/out`. As it stands it would be one name, with no parent. */
function respellProjectPaths(target: Target, name: string, args: unknown[]): void {
  for (const index of TWO_PATHS.test(name) ? [0, 1] : [0]) {
    const path = args[index];
    if (typeof path !== 'string' || !isProjectPath(path) || target.fileSystem.configuration.platform === 'win32')
      continue;
    args[index] = path.replace(realSystem().path.parse(path).root, '/').replaceAll('\\', '/');
  }
}

/** Such as standard output, or a descriptor or a `FileHandle` that was opened before the tests. It stays real. */
export function isRealDescriptor(value: unknown): boolean {
  const descriptor = typeof value === 'object' ? (value as { fd?: unknown } | null)?.fd : value;
  return typeof descriptor === 'number' && descriptor >= 0 && descriptor < FIRST_IN_MEMORY;
}

export function isMemoryDescriptor(value: unknown): boolean {
  return typeof value === 'number' && value >= FIRST_IN_MEMORY;
}

/** The arguments for a call that goes to the real disk. Mostly they are the caller's own. */
export function toRealArguments(name: string, args: unknown[]): unknown[] {
  const mapping = typeof args[0] === 'number' ? undefined : hostMapping();
  return mapping ? args.map((argument, index) => toHost(mapping, name, argument, index)) : args;
}

/** One argument, from the terms of the platform that is shown to the host's. */
function toHost(mapping: HostMapping, name: string, argument: unknown, index: number): unknown {
  if (index < (TWO_PATHS.test(name) ? 2 : 1)) {
    const path = isUrl(argument) && argument.protocol === 'file:' ? shownPathOf(argument) : argument;
    if (typeof path !== 'string') return path;
    return (onlyLooks(name) ? searchedProgram(path) : undefined) ?? mapping.toHost(path);
  }
  if (typeof argument === 'number') return index === 1 && OPENS.test(name) ? mapping.toHostFlags(argument) : argument;
  const options = argument as Record<string, unknown> | null | undefined;
  const key = name.endsWith('Stream') ? 'flags' : 'flag';
  return typeof options?.[key] === 'number' ? { ...options, [key]: mapping.toHostFlags(options[key]) } : argument;
}

/** Whether the function of that name only tells if a file is there, and of what kind. */
export function onlyLooks(name: string): boolean {
  return LOOKS.test(name);
}

/** The host's file for a path such as `C:\usr\bin\git.exe`, so that code which searches for a program finds it. */
export function searchedProgram(path: unknown): string | undefined {
  if (typeof path !== 'string' || !PROGRAM_FILE.test(path) || realSystem().platform === 'win32') return undefined;
  const view = currentView();
  return view?.platform.name === 'win32' ? programAt(view, path) : undefined;
}

/** Whether the function of that name changes the file at its first argument, whatever else it is given. */
export function changesFirstPath(name: string): boolean {
  return CHANGES.test(name) && !/^(?:copyFile|cp|link|symlink)/.test(name);
}

function changedPath(name: string, args: unknown[]): unknown {
  return changesFirstPath(name) || OPENS.test(name) || READS.test(name) ? args[0] : args[1];
}

export function changesDisk(name: string, args: unknown[]): boolean {
  if (OPENS.test(name)) return opensForWriting(toRealArguments(name, args)[1]);
  if (typeof args[1] !== 'object' || !READS.test(name)) return CHANGES.test(name);
  // With a flag such as `w+`, a read creates the file or empties it.
  const options = toRealArguments(name, args)[1] as { flag?: unknown; flags?: unknown } | null;
  return opensForWriting(name === 'ReadStream' ? options?.flags : options?.flag);
}

/** @param flags The host's. */
export function opensForWriting(flags: unknown): boolean {
  if (typeof flags !== 'number') return typeof flags === 'string' && /[wa+]/.test(flags);
  const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC } = realSystem().fs.constants;
  return (flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC)) !== 0;
}
