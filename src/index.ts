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
export type { DirectoryOrder } from './config/settings';
export type { UserOptions } from './config/user';
export { HeapDisk, type HeapDiskOptions } from './disk/heap-disk';
export { RegularFile, type ByteSink, type ByteSource } from './disk/regular-file';
export * from './errors/exceptions';
export * from './errors/io-exceptions';
export * from './errors/registry-exceptions';
export type { CrashOptions } from './faults/crashes/aftermath';
export { ExplorationError } from './faults/exploration-error';
export type { Fault, FaultRule } from './faults/fault';
export type { Faults } from './faults/faults';
export type { Operation, OperationName, TracedOperation } from './faults/operation';
export type { Selector } from './faults/selector';
export type { Trace } from './faults/trace';
export { diff, type DiffOptions } from './file-system/diff';
export { exploreCrashes, exploreFaults } from './file-system/explorers';
export type {
  CrashExploration,
  CrashOutcome,
  ExplorationReport,
  FaultExploration,
  FaultOutcome,
} from './file-system/explorers';
export { FileSystem } from './file-system/file-system';
export type { FileSystemEnv, FileSystemProvider } from './file-system/file-system-provider';
export { FileSystems } from './file-system/file-systems';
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
export { newFileSystem, type FileSystemOptions } from './file-system/new-file-system';
export type { PortabilityFinding, PortabilityOptions } from './file-system/portability';
export type { Sharing } from './memory/holds';
export type { HeldFile, HoldOptions } from './memory/other-program';
export type { Snapshot } from './memory/snapshot';
export type { Difference } from './memory/states/diff';
export * from './nio/index';
export { PathNormalization, type NormalizedPattern } from './path/path-normalization';
export { PathType, type ParsedPath } from './path/path-type';
export type { ErrorCode } from './platform/error-codes';
export type { PlatformName } from './platform/platform';
export type { PortabilityReason } from './platform/portability';
