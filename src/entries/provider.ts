// heapfs/provider: for writing a provider, testing it, and wrapping any.
export { Random } from '../engine/config/random';
export { Failure, type Reason } from '../engine/errors/failure';
export { FileSystemMap } from '../engine/file-system/uris/file-system-map';
export type { FileSystemEnv, FileSystemProvider } from '../engine/file-system/uris/file-system-provider';
export { installProvider } from '../engine/file-system/uris/installed-providers';
export * from '../backends/wrappers/wrap';
export { EXECUTE, READ, WRITE, type FileKind, type User } from '../engine/platform/permissions';
export { addressUnder, type Address } from '../engine/provider/address';
export * from '../backends/kit/conformance';
export * from '../engine/provider/provider';
export * from '../backends/kit';
export { toMilliseconds, toNanoseconds, type Timestamp } from '../engine/provider/timestamp';
export { ForwardingFile, type FilePrimitive } from '../engine/provider/forwarding-file';
export { ForwardingProvider, type PathCall } from '../engine/provider/forwarding-provider';
export type { MonitorEvent } from '../backends/wrappers/monitored-provider';
