import { illegalArgument } from '../errors/illegal-argument';
import type { PathNormalization } from '../path/path-normalization';
import { PathType } from '../path/path-type';
import type { User } from '../platform/permissions';
import type { PlatformName } from '../platform/platform';
import type { AttributeProvider } from './attribute-provider';
import { Feature } from './feature';
import { systemClock } from './file-time-source';

/** The order of listings: the platform's, or one that the seed decides. */
export type DirectoryOrder = 'sorted' | 'shuffled';

/** What a `Configuration` holds. The builder's setters describe each. */
export interface Settings {
  readonly pathType: PathType;
  readonly platform: PlatformName;
  readonly roots: readonly string[];
  readonly workingDirectory: string;
  readonly nameDisplayNormalization: readonly PathNormalization[];
  readonly nameCanonicalNormalization: readonly PathNormalization[];
  readonly pathEqualityUsesCanonicalForm: boolean;
  readonly blockSize: number;
  readonly maxSize: number;
  readonly maxCacheSize: number;
  readonly maxOpenFiles: number;
  readonly supportedFeatures: readonly Feature[];
  /** In a built configuration, also `basic`, those of `attributeProviders`, and all that these inherit. */
  readonly attributeViews: readonly string[];
  readonly attributeProviders: readonly AttributeProvider[];
  /** By `view:name`. Permissions are held as a mode, and an owner or a group as its name. */
  readonly defaultAttributeValues: Readonly<Record<string, unknown>>;
  /** Milliseconds since 1970. */
  readonly fileTimeSource: () => number;
  readonly user: User;
  readonly umask: number;
  readonly hasSymbolicLinkPrivilege: boolean;
  readonly directoryOrder: DirectoryOrder;
  readonly seed: number;
}

export const DEFAULT_BLOCK_SIZE = 8 * 1024;
export const DEFAULT_MAX_SIZE = 4 * 1024 ** 3;
export const DEFAULT_MAX_CACHE_SIZE = 32 * 1024 ** 2;
export const MAX_BLOCK_SIZE = 1024 ** 3;

/** What a new builder starts with. An empty working directory stands for the first root. */
export function defaultSettings(pathType: PathType): Settings {
  if (!(pathType instanceof PathType)) {
    throw illegalArgument('pathType', 'PathType.unix(), PathType.windows() or your own subclass of PathType', pathType);
  }
  const isWindows = pathType === PathType.windows();
  return {
    pathType,
    platform: isWindows ? 'win32' : 'linux',
    roots: isWindows ? ['C:\\'] : pathType === PathType.unix() ? ['/'] : [],
    workingDirectory: '',
    nameDisplayNormalization: [],
    nameCanonicalNormalization: [],
    pathEqualityUsesCanonicalForm: false,
    blockSize: DEFAULT_BLOCK_SIZE,
    maxSize: DEFAULT_MAX_SIZE,
    maxCacheSize: DEFAULT_MAX_CACHE_SIZE,
    maxOpenFiles: 65_536,
    supportedFeatures: Object.values(Feature),
    attributeViews: isWindows ? ['basic', 'owner', 'dos', 'acl', 'user'] : ['basic', 'owner', 'posix', 'unix', 'user'],
    attributeProviders: [],
    defaultAttributeValues: Object.freeze({}),
    fileTimeSource: systemClock,
    user: Object.freeze({ uid: 1000, gid: 1000, groups: Object.freeze([]), name: 'user' }),
    umask: 0o022,
    hasSymbolicLinkPrivilege: true,
    directoryOrder: 'sorted',
    seed: 0,
  };
}
