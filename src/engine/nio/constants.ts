import { enumeration } from '../config/attribute-values';

/** How to open a file. */
// prettier-ignore
export const StandardOpenOption = enumeration(
  'READ', 'WRITE', 'APPEND', 'TRUNCATE_EXISTING', 'CREATE', 'CREATE_NEW', 'DELETE_ON_CLOSE', 'SPARSE', 'SYNC', 'DSYNC',
);
export type StandardOpenOption = keyof typeof StandardOpenOption;

/** How to copy or move a file. */
export const StandardCopyOption = enumeration('REPLACE_EXISTING', 'COPY_ATTRIBUTES', 'ATOMIC_MOVE');
export type StandardCopyOption = keyof typeof StandardCopyOption;

/** Makes an operation act on a symbolic link rather than on its target. */
export const LinkOption = enumeration('NOFOLLOW_LINKS');
export type LinkOption = keyof typeof LinkOption;

/** An option of the methods that open a file. */
export type OpenOption = StandardOpenOption | LinkOption;

/** An option of `Files.copy` and `Files.move`. */
export type CopyOption = StandardCopyOption | LinkOption;

/** Makes a walk go through symbolic links. */
export const FileVisitOption = enumeration('FOLLOW_LINKS');
export type FileVisitOption = keyof typeof FileVisitOption;

/** What a `FileVisitor` tells the walk to do next. */
export const FileVisitResult = enumeration('CONTINUE', 'TERMINATE', 'SKIP_SUBTREE', 'SKIP_SIBLINGS');
export type FileVisitResult = keyof typeof FileVisitResult;

/** What a `WatchEvent` reports. `OVERFLOW` says that events were lost, and comes without being asked for. */
export const StandardWatchEventKinds = enumeration('ENTRY_CREATE', 'ENTRY_MODIFY', 'ENTRY_DELETE', 'OVERFLOW');

/** One of `StandardWatchEventKinds`. */
export type WatchEventKind = keyof typeof StandardWatchEventKinds;

/** The charsets. `UTF_16` reads the byte order from a mark, or else is big-endian, and writes a big-endian mark. */
export const StandardCharsets = Object.freeze({
  UTF_8: 'UTF-8',
  UTF_16: 'UTF-16',
  UTF_16BE: 'UTF-16BE',
  UTF_16LE: 'UTF-16LE',
  ISO_8859_1: 'ISO-8859-1',
  US_ASCII: 'US-ASCII',
} as const);

type CharsetName = (typeof StandardCharsets)[keyof typeof StandardCharsets];

type OtherCharsetName =
  | `${'windows-' | 'ISO-8859-' | 'IBM' | 'CP' | 'Cp' | 'MS' | 'GB' | 'TIS-'}${number}`
  | `${'x-' | 'Mac' | 'EUC-' | 'KOI8-' | 'UTF-32' | 'Big5'}${string}`
  | 'Shift_JIS'
  | 'windows-31j'
  | 'GBK';

/** One of `StandardCharsets`, Node's name for it, or another charset, such as `windows-1252` or `Shift_JIS`. */
export type Charset =
  CharsetName | OtherCharsetName | Lowercase<CharsetName | OtherCharsetName> | 'utf8' | 'utf16le' | 'latin1' | 'ascii';
