export type { AttributeDefinition, AttributeProvider } from './engine/config/attribute-provider';
export {
  AclEntryFlag,
  AclEntryPermission,
  AclEntryType,
  PosixFilePermission,
  type PermissionsLike,
} from './engine/config/attribute-values';
export { Configuration } from './engine/config/configuration';
export type { ConfigurationBuilder } from './engine/config/configuration-builder';
export { Feature } from './engine/config/feature';
export type { FileTimeSource } from './engine/config/file-time-source';
export type { DirectoryOrder } from './engine/config/settings';
export type { UserOptions } from './engine/config/user';
export { HeapDisk, type HeapDiskOptions } from './engine/memory/disk/heap-disk';
export { RegularFile, type ByteSink, type ByteSource } from './engine/memory/disk/regular-file';
export * from './engine/errors/exceptions';
export * from './engine/errors/io-exceptions';
export * from './engine/errors/registry-exceptions';
export type { CrashOptions } from './engine/faults/crashes/aftermath';
export { ExplorationError } from './engine/faults/exploration-error';
export type { Fault, FaultRule } from './engine/faults/fault';
export type { Faults } from './engine/faults/faults';
export type { Operation, OperationName, TracedOperation } from './engine/faults/operation';
export type { Selector } from './engine/faults/selector';
export type { Trace } from './engine/faults/trace';
export { diff, type DiffOptions } from './engine/file-system/analysis/diff';
export { exploreCrashes, exploreFaults } from './engine/file-system/analysis/explorers';
export type {
  CrashExploration,
  CrashOutcome,
  ExplorationReport,
  FaultExploration,
  FaultOutcome,
} from './engine/file-system/analysis/explorers';
export { FileSystem } from './engine/file-system/file-system';
export type { FileSystemEnv, FileSystemProvider } from './engine/file-system/uris/file-system-provider';
export { FileSystems } from './engine/file-system/uris/file-systems';
export { directory, file, symlink } from './engine/file-system/trees/file-tree';
export type {
  DirectoryOptions,
  EntryOptions,
  EntrySpec,
  FileContent,
  FileOptions,
  FileTree,
  FileTreeEntry,
  SymlinkOptions,
} from './engine/file-system/trees/file-tree';
export { newFileSystem, type FileSystemOptions } from './engine/file-system/new-file-system';
export type { PortabilityFinding, PortabilityOptions } from './engine/file-system/analysis/portability';
export type { Sharing } from './engine/memory/holds';
export type { HeldFile, HoldOptions } from './engine/memory/other-program';
export type { Snapshot } from './engine/memory/snapshots/snapshot';
export type { Difference } from './engine/memory/snapshots/diff';
export * from './engine/nio/index';
export type { NormalizedPattern } from './engine/path/normalized-pattern';
export { PathNormalization } from './engine/path/path-normalization';
export { PathType, type ParsedPath } from './engine/path/path-type';
export type { ErrorCode } from './engine/platform/error-codes';
export type { PlatformName } from './engine/platform/platform';
export type { PortabilityReason } from './engine/platform/portability';
