import { toMode, toPrincipalName, type PermissionsLike } from '../../engine/config/attribute-values';
import { IllegalArgumentException } from '../../engine/errors/exceptions';
import {
  illegalArgument,
  requireBoolean,
  requireInteger,
  requireOneOf,
  requireOptions,
} from '../../engine/errors/illegal-argument';
import { findNameCharset, type NameCharset } from './format/name-charset';
import { Method } from './format/records';

/** The `env` with which `FileSystems.newFileSystem` opens an archive. */
export interface ZipOptions {
  /** Whether to make an empty archive if there is none. */
  readonly create?: boolean | 'true' | 'false';
  /** The charset of the names that are not marked as UTF-8. By default UTF-8 where they are valid, else CP437. */
  readonly encoding?: string;
  /** How new and changed files are stored. By default `DEFLATED`. */
  readonly compressionMethod?: 'STORED' | 'DEFLATED';
  /** By default the archive opens for writing if it can. With `readWrite`, it is an error if it cannot. */
  readonly accessMode?: 'readOnly' | 'readWrite';
  /** Adds the `posix` and `owner` views. The three options that follow count only with this one. */
  readonly enablePosixFileAttributes?: boolean | 'true' | 'false';
  /** The owner of every entry. By default that of the archive. */
  readonly defaultOwner?: string | { readonly name: string };
  /** The group of every entry. By default that of the archive. */
  readonly defaultGroup?: string | { readonly name: string };
  /** What entries show that store no permissions. By default `rwxrwxrwx`. */
  readonly defaultPermissions?: PermissionsLike;
  /** Shows a multi-release JAR, read-only, as this version of Java sees it. `runtime` is its newest version. */
  readonly releaseVersion?: number | string;
  /** The size in bytes of the largest file that is read or written. By default 1 GiB. What is written must also be under 2 GiB. */
  readonly maxEntrySize?: number;
}

/** The options, checked. */
export interface ZipSettings {
  readonly create: boolean;
  /** `undefined` for UTF-8. */
  readonly codePage: NameCharset | undefined;
  readonly method: number;
  readonly accessMode: ZipOptions['accessMode'];
  readonly hasPosixView: boolean;
  readonly owner: string | undefined;
  readonly group: string | undefined;
  /** The modes of entries that store none. */
  readonly defaultModes: { readonly file: number; readonly directory: number };
  readonly release: number | undefined;
  readonly maxEntrySize: number;
}

const NAMES: readonly (keyof ZipOptions)[] = [
  'create',
  'encoding',
  'compressionMethod',
  'accessMode',
  'enablePosixFileAttributes',
  'defaultOwner',
  'defaultGroup',
  'defaultPermissions',
  'releaseVersion',
  'maxEntrySize',
];

export function toZipSettings(env: Readonly<Record<string, unknown>>): ZipSettings {
  requireOptions('A zip file system', env, NAMES);
  const read = <T>(name: keyof ZipOptions, parse: (name: string, value: unknown) => T): T | undefined =>
    env[name] === undefined || env[name] === null ? undefined : parse(name, env[name]);

  const create = read('create', toBoolean) ?? false;
  const accessMode = read('accessMode', (name, value) => requireOneOf(name, value, ['readOnly', 'readWrite'] as const));
  if (create && accessMode === 'readOnly') {
    throw new IllegalArgumentException("create cannot be true when accessMode is 'readOnly'.");
  }
  const hasPosixView = read('enablePosixFileAttributes', toBoolean) ?? false;
  const mode = read('defaultPermissions', toMode) ?? 0o777;
  return {
    create,
    codePage: read('encoding', toCodePage),
    method: read('compressionMethod', toMethod) ?? Method.DEFLATED,
    accessMode,
    hasPosixView,
    owner: read('defaultOwner', toPrincipalName),
    group: read('defaultGroup', toPrincipalName),
    defaultModes: hasPosixView ? { file: mode, directory: mode } : { file: 0o644, directory: 0o755 },
    release: read('releaseVersion', toRelease),
    maxEntrySize: read('maxEntrySize', (name, value) => requireInteger(name, value, 0)) ?? 1024 ** 3,
  };
}

function toBoolean(name: string, value: unknown): boolean {
  return value === 'true' || (value !== 'false' && requireBoolean(name, value));
}

function toCodePage(name: string, value: unknown): NameCharset | undefined {
  if (typeof value === 'string') return findNameCharset(value);
  throw illegalArgument(name, 'the name of a charset', value);
}

function toMethod(name: string, value: unknown): number {
  const given = typeof value === 'string' ? value.toUpperCase() : value;
  return Method[requireOneOf(name, given, ['STORED', 'DEFLATED'] as const)];
}

function toRelease(name: string, value: unknown): number {
  if (value === 'runtime') return Infinity;
  if ((typeof value === 'string' || typeof value === 'number') && /^[1-9]\d*$/.test(String(value)))
    return Number(value);
  throw illegalArgument(name, "a version of Java, such as 17, or 'runtime'", value);
}
