// heapfs/provider: for writing a provider, testing it, and wrapping any.
export { Random } from '../config/random';
export { Failure, type Reason } from '../errors/failure';
export { FileSystemMap } from '../file-system/file-system-map';
export type { FileSystemEnv, FileSystemProvider } from '../file-system/file-system-provider';
export { installProvider } from '../file-system/installed-providers';
export * from '../file-system/wrap';
export { EXECUTE, READ, WRITE, type FileKind, type User } from '../platform/permissions';
export { addressUnder, type Address } from '../provider/address';
export * from '../provider/conformance';
export * from '../provider/provider';
export * from '../provider/store';
export { toMilliseconds, toNanoseconds, type Timestamp } from '../provider/timestamp';
export { ForwardingFile, type FilePrimitive } from '../providers/wrappers/forwarding-file';
export { ForwardingProvider, type PathCall } from '../providers/wrappers/forwarding-provider';
export type { MonitorEvent } from '../providers/wrappers/monitored-provider';
