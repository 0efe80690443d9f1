import { IllegalArgumentException } from '../../engine/errors/exceptions';
import { addressUnder, type Address } from '../../engine/provider/address';
import { zipPathType } from './zip-platform';

const SCHEME = 'jar:';
const SEPARATOR = '!/';
const MAX_NESTING = 32;

/** `jar:ARCHIVE!/entry`. A `!` in a name is escaped, so that each `!/` ends the URI of an archive. */
export function jarAddress(archiveUri: string): Address {
  const escape = (text: string): string => text.replaceAll('!', '%21');
  const base = `${SCHEME}${archiveUri.startsWith(SCHEME) ? archiveUri : escape(archiveUri)}!`;
  return { ...addressUnder(base, zipPathType), toUri: (path) => base + escape(zipPathType.toUriPath(path)) };
}

/** The URI of the archive, and the path in it. Without `!/`, that is the root. */
export function parseJarUri(uri: string): { archiveUri: string; path: string } {
  const depth = (/^(?:jar:)*/i.exec(uri)?.[0].length ?? 0) / SCHEME.length;
  if (depth > MAX_NESTING) throw new IllegalArgumentException(`A URI can nest at most ${MAX_NESTING} archives.`);
  // Of `jar:jar:outer!/inner!/entry`, the first two parts name the archive.
  const parts = uri.slice(SCHEME.length).split(SEPARATOR);
  const archiveUri = parts.slice(0, depth).join(SEPARATOR);
  if (!/^[a-z][a-z\d+.-]+:/i.test(archiveUri)) {
    throw new IllegalArgumentException(
      "After jar: must come the archive's own URI, as in jar:file:///tmp/a.zip!/entry.",
    );
  }
  return { archiveUri, path: zipPathType.fromUriPath(`/${parts.slice(depth).join(SEPARATOR)}`) };
}
