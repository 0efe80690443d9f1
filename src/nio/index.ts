export type { GroupPrincipal, UserPrincipal, UserPrincipalLookupService } from './attributes/principals';
export * from './constants';
export type { FileStore } from './file-store';
export { Path } from './path';
export type { PathMatcher } from './path-matcher';
export type { WatchEvent, WatchKey } from './watch/watch-key';
export type { WatchService } from './watch/watch-service';
