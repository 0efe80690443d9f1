import { quote } from '../engine/errors/illegal-argument';
import { isUrl } from '../engine/node/arguments/file-url';
import { FIRST_DESCRIPTOR } from '../engine/node/descriptors';
import { realSystem } from '../backends/host/real-system';
import { isOnHost } from '../backends/host/on-host';
import type { HostMapping } from './host-mapping';
import { beforeRealChange } from './target';
import { shownPathOf } from './url-facade';
import { hostMapping } from './view';

const CHANGES =
  /^(?:appendFile|l?ch(?:mod|own)|copyFile|cp|link|l?utimes|mkd|rename|rm|symlink|truncate|unlink|writeFile)/;
const OPENS = /^open(?:Sync)?$/;
const TWO_PATHS = /^(?:copyFile|cp|link|rename|symlink)/;

/** Such as standard output, or a descriptor or a `FileHandle` that was opened before the tests. It stays real. */
export function isRealDescriptor(value: unknown): boolean {
  const descriptor = typeof value === 'object' ? (value as { fd?: unknown } | null)?.fd : value;
  return typeof descriptor === 'number' && descriptor >= 0 && descriptor < FIRST_DESCRIPTOR;
}

/** The arguments for a call that goes to the real disk. Mostly they are the caller's own. */
export function toRealArguments(name: string, args: unknown[]): unknown[] {
  if (typeof args[0] === 'number' || isOnHost()) return args;
  const mapping = hostMapping();
  const real = mapping ? args.map((argument, index) => toHost(mapping, name, argument, index)) : args;
  if (changesDisk(name, real)) beforeRealChange(`fs.${name}(${quote(args[0])})`);
  return real;
}

/** One argument, from the terms of the platform that is shown to the host's. */
function toHost(mapping: HostMapping, name: string, argument: unknown, index: number): unknown {
  if (index < (TWO_PATHS.test(name) ? 2 : 1)) {
    const path = isUrl(argument) && argument.protocol === 'file:' ? shownPathOf(argument) : argument;
    return typeof path === 'string' ? mapping.toHost(path) : path;
  }
  if (typeof argument === 'number') return index === 1 && OPENS.test(name) ? mapping.toHostFlags(argument) : argument;
  const options = argument as Record<string, unknown> | null | undefined;
  const key = name.endsWith('Stream') ? 'flags' : 'flag';
  return typeof options?.[key] === 'number' ? { ...options, [key]: mapping.toHostFlags(options[key]) } : argument;
}

function changesDisk(name: string, [, flags]: unknown[]): boolean {
  if (!OPENS.test(name)) return name === 'WriteStream' || CHANGES.test(name);
  const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC } = realSystem().fs.constants;
  if (typeof flags === 'number') return (flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC)) !== 0;
  return typeof flags === 'string' && /[wa+]/.test(flags);
}
