export type { AclEntry, AclEntryLike } from './attributes/acl-entry';
export type {
  AclFileAttributeView,
  BasicFileAttributeView,
  DosFileAttributeView,
  FileAttributeView,
  FileAttributeViews,
  FileOwnerAttributeView,
  PosixFileAttributeView,
  UserDefinedFileAttributeView,
} from './attributes/attribute-views';
export { BasicFileAttributes, DosFileAttributes, PosixFileAttributes } from './attributes/file-attributes';
export type { FileTimeLike } from './attributes/file-time';
export type { FileAttribute } from './attributes/initial-attributes';
export { PosixFilePermissions } from './attributes/posix-file-permissions';
export type { GroupPrincipal, UserPrincipal, UserPrincipalLookupService } from './attributes/principals';
export { AsynchronousFileChannel } from './channels/asynchronous-file-channel';
export { FileChannel } from './channels/file-channel';
export type { FileLock } from './channels/file-lock';
export type { SeekableByteChannel } from './channels/seekable-byte-channel';
export * from './constants';
export type { FileStore } from './file-store';
export { Files } from './files';
export { Path } from './path';
export type { PathMatcher } from './path-matcher';
export type { BufferedReader } from './streams/buffered-reader';
export type { BufferedWriter } from './streams/buffered-writer';
export type { InputStream } from './streams/input-stream';
export type { LazyStream } from './streams/lazy-stream';
export type { OutputStream } from './streams/output-stream';
export type { ReadableBytes, WritableBytes } from './streams/transfer';
export type { DirectoryFilter, DirectoryStream } from './walk/directory-stream';
export { SecureDirectoryStream } from './walk/secure-directory-stream';
export type { FileVisitor } from './walk/walk-file-tree';
export type { WatchEvent, WatchKey } from './watch/watch-key';
export type { WatchService } from './watch/watch-service';
