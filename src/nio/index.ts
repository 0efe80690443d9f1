export { UserPrincipalLookupService } from './attributes/principals';
export { Face } from './face';
export { FileStore } from './file-store';
export { Path } from './path';
export { newPathMatcher, type PathMatcher } from './path-matcher';
export { WatchService } from './watch/watch-service';
