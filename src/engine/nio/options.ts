import { UnsupportedOperationException } from '../errors/exceptions';
import { illegalArgument, quote } from '../errors/illegal-argument';
import { FileVisitOption, LinkOption, StandardCopyOption, StandardOpenOption } from './constants';

const ALL_OPTIONS = { ...StandardOpenOption, ...StandardCopyOption, ...LinkOption, ...FileVisitOption };
const LINK_OPTIONS = Object.values(LinkOption);

export function isOption(value: unknown): boolean {
  return typeof value === 'string' && Object.hasOwn(ALL_OPTIONS, value);
}

/** Refuses an option of another operation as Java does, and what is no option at all as a bad argument. */
export function checkOptions(options: readonly unknown[], allowed: readonly unknown[]): void {
  for (const option of options) {
    if (allowed.includes(option)) continue;
    const choice = `one of ${allowed.map(quote).join(', ')}`;
    if (!isOption(option)) throw illegalArgument('An option', choice, option);
    throw new UnsupportedOperationException(`${quote(option)} is not allowed here. An option must be ${choice}.`);
  }
}

export function followsLinks(options: readonly LinkOption[]): boolean {
  if (options.length === 0) return true;
  checkOptions(options, LINK_OPTIONS);
  return false;
}
