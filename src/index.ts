export type { AttributeDefinition, AttributeProvider } from './config/attribute-provider';
export {
  AclEntryFlag,
  AclEntryPermission,
  AclEntryType,
  PosixFilePermission,
  type PermissionsLike,
} from './config/attribute-values';
export { Configuration } from './config/configuration';
export type { ConfigurationBuilder } from './config/configuration-builder';
export { Feature } from './config/feature';
export type { FileTimeSource } from './config/file-time-source';
export type { UserOptions } from './config/user';
export { HeapDisk, type HeapDiskOptions } from './disk/heap-disk';
export { RegularFile, type ByteSink, type ByteSource } from './disk/regular-file';
export * from './errors/exceptions';
export * from './errors/io-exceptions';
export { FileSystem, newFileSystem, type FileSystemOptions } from './file-system/file-system';
export { directory, file, symlink } from './file-system/file-tree';
export type {
  DirectoryOptions,
  EntryOptions,
  EntrySpec,
  FileContent,
  FileOptions,
  FileTree,
  FileTreeEntry,
  SymlinkOptions,
} from './file-system/file-tree';
export type { Snapshot } from './memory/snapshot';
export * from './nio/index';
export { PathNormalization, type NormalizedPattern } from './path/path-normalization';
export { PathType, type ParsedPath } from './path/path-type';
export type { PlatformName } from './platform/platform';
