import { Buffer } from '../../../runtime/bytes';
import { NODE } from '../../../runtime/node-version';
import { Failure } from '../../errors/failure';
import type { DirectoryEntry } from '../../provider/provider';
import { repeat } from '../../provider/waiting';
import { encodeName, type Encoding } from '../arguments/encoding';
import { checkPath } from '../arguments/path-argument';
import type { Context } from '../context';
import { toDirent } from '../dirent';

/** A directory that a recursive listing has yet to read. `prefix` is its path from the top, and ends in a separator. */
interface Found {
  readonly path: string;
  readonly prefix: string;
  readonly entries?: readonly DirectoryEntry[];
}

interface Listing extends Required<Found> {
  readonly parentPath: string | Buffer;
  next: number;
}

/**
 * The path of a subdirectory in a recursive listing. Node joins the name after it has encoded it for the caller. So
 * `'buffer'` makes it throw, and an encoding such as `'hex'` gives a path that does not exist.
 */
export function pathBelow({ platform }: Context, parent: string | Buffer, name: string, encoding: Encoding): string {
  // For bytes, `join` throws the very error that it does in Node.
  return checkPath(platform.paths.module.join(parent as string, encodeName(name, encoding) as string), platform);
}

/** Text is normalized as it is joined, and bytes are not. */
function joinParts({ platform }: Context, base: string | Buffer, relative: string | Buffer): string | Buffer {
  const { module } = platform.paths;
  if (typeof base === 'string' && typeof relative === 'string') return module.join(base, relative);
  const start = Buffer.from(base);
  const endsInSeparator = ['/', module.sep].includes(start.toString('latin1', start.length - 1));
  return Buffer.concat([start, Buffer.from(endsInSeparator ? '' : module.sep), Buffer.from(relative)]);
}

export function listRecursively(
  context: Context,
  base: string,
  given: string | Buffer,
  encoding: Encoding,
  withFileTypes: boolean,
): unknown[] {
  const { form, platform, provider } = context;
  const { module } = platform.paths;
  const takesLast = form === 'promise' && NODE.readdirPromiseTakesLastFound;
  const followsLinks =
    !withFileTypes || NODE.recursiveReaddirIsNative || (NODE.readdirWithTypesFollowsLinks && form !== 'promise');
  const joinsBytes = NODE.recursiveReaddirIsNative;
  const tripsOnAnyName = !joinsBytes && followsLinks && (typeof given !== 'string' || encoding === 'buffer');
  const leadsToDirectory = (path: string): boolean => {
    const target = provider.stat(context.toSystemPath(path), true);
    return !(target instanceof Failure) && target.kind === 'directory';
  };

  /** The directory that an entry leads the listing to, if any. */
  const below = ({ path, prefix, parentPath }: Listing, entry: DirectoryEntry): Found | undefined => {
    const child = joinsBytes
      ? provider.configuration.pathType.childOf(path, entry.name)
      : pathBelow(context, parentPath, entry.name, encoding);
    const isTakenOnTrust = entry.kind === 'directory' && (withFileTypes || NODE.recursiveReaddirIsNative);
    if (!isTakenOnTrust && !leadsToDirectory(child)) return undefined;
    return {
      path: child,
      prefix: prefix + entry.name + module.sep,
      entries: takesLast ? context.list(child) : undefined,
    };
  };
  const open = ({ path, prefix, entries = context.list(path) }: Found): Listing => {
    const parentPath =
      prefix === '' ? given : joinsBytes ? joinParts(context, given, encodeName(prefix.slice(0, -1), encoding)) : path;
    return { path, prefix, entries, parentPath, next: 0 };
  };

  const start = () => ({
    results: [] as unknown[],
    found: [] as Found[],
    taken: 0,
    listing: open({ path: base, prefix: '' }),
  });
  return repeat(start, (walk) => {
    const { listing, found } = walk;
    const { entries, parentPath, prefix } = listing;
    for (let entry = entries[listing.next]; entry; entry = entries[listing.next]) {
      const mayLeadOn = entry.kind === 'directory' || (entry.kind === 'link' && followsLinks) || tripsOnAnyName;
      const directory = mayLeadOn && below(listing, entry);
      if (directory) found.push(directory);
      walk.results.push(
        withFileTypes ? toDirent(entry, parentPath, encoding) : encodeName(prefix + entry.name, encoding),
      );
      listing.next++;
      // The other entries need no primitive, so they can share a turn.
      if (mayLeadOn) return true;
    }
    // One that is taken last has its entries already, so nothing waits after the `pop`.
    const directory = takesLast ? found.pop() : found[walk.taken];
    if (!directory) return false;
    walk.listing = open(directory);
    walk.taken++;
    return true;
  }).results;
}
