import type { DOS_FLAGS, PosixFilePermission } from '../../config/attribute-values';
import type { Attributes } from '../../provider/provider';
import type { Face } from '../face';
import { fileKeyOf } from '../file-key';
import { toDate } from './file-time';
import { permissionsOf } from './posix-file-permissions';
import type { GroupPrincipal, UserPrincipal } from './principals';

export type DosFlag = (typeof DOS_FLAGS)[number];

/** What every file has, as it was when it was read. */
export class BasicFileAttributes {
  /** @internal */
  static readonly view: string = 'basic';

  /** @internal */
  constructor(
    /** @internal */
    readonly file: Attributes,
  ) {}

  /** When the content last changed. */
  lastModifiedTime(): Date {
    return toDate(this.file.modified);
  }

  /** When the content was last read. */
  lastAccessTime(): Date {
    return toDate(this.file.accessed);
  }

  /** When the file was created. */
  creationTime(): Date {
    return toDate(this.file.born);
  }

  /** Whether it is a file with content. */
  isRegularFile(): boolean {
    return this.file.kind === 'file';
  }

  /** Whether it is a directory. */
  isDirectory(): boolean {
    return this.file.kind === 'directory';
  }

  /** Whether it is a symbolic link, which it can be only if links were not followed. */
  isSymbolicLink(): boolean {
    return this.file.kind === 'link';
  }

  /** Whether it is none of the other three kinds. */
  isOther(): boolean {
    return this.file.kind === 'device';
  }

  /** In bytes. */
  size(): number {
    return this.file.size;
  }

  /** The same for all names of one file, and for no other file of its file system. */
  fileKey(): string {
    return fileKeyOf(this.file);
  }
}

/** The attributes of the `posix` view. */
export class PosixFileAttributes extends BasicFileAttributes {
  /** @internal */
  static override readonly view = 'posix';
  readonly #face: Face;

  /** @internal */
  constructor(file: Attributes, face: Face) {
    super(file);
    this.#face = face;
  }

  /** The user who owns the file. */
  owner(): UserPrincipal {
    return this.#face.principals.of('user', this.file);
  }

  /** The group that owns the file. */
  group(): GroupPrincipal {
    return this.#face.principals.of('group', this.file);
  }

  /** A new set each time. */
  permissions(): Set<PosixFilePermission> {
    return permissionsOf(this.file.mode);
  }
}

/** The attributes of the `dos` view. */
export class DosFileAttributes extends BasicFileAttributes {
  /** @internal */
  static override readonly view = 'dos';
  readonly #face: Face;

  /** @internal */
  constructor(file: Attributes, face: Face) {
    super(file);
    this.#face = face;
  }

  /** On Windows, a read-only file can be neither written nor deleted. */
  isReadOnly(): boolean {
    return dosFlagOf(this.#face, this.file, 'readonly');
  }

  /** On Windows, this is what `Files.isHidden` tells. */
  isHidden(): boolean {
    return dosFlagOf(this.#face, this.file, 'hidden');
  }

  /** Whether it is marked as a part of the operating system. */
  isSystem(): boolean {
    return dosFlagOf(this.#face, this.file, 'system');
  }

  /** Whether it is marked for backup. */
  isArchive(): boolean {
    return dosFlagOf(this.#face, this.file, 'archive');
  }
}

/** @internal */
export function dosFlagOf(face: Face, file: Attributes, flag: DosFlag): boolean {
  if (flag === 'readonly' && face.jdk.hasReadOnlyAttribute) return (file.mode & 0o200) === 0;
  return storedValue(face, file, `dos:${flag}`) === true;
}

/**
 * What was set for an attribute that `stat` has no field for, or else its configured default.
 * @internal
 */
export function storedValue({ configuration }: Face, { extended }: Attributes, key: string): unknown {
  return extended?.get(key) ?? configuration.defaultAttributeValues[key];
}
