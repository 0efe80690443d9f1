import type { PermissionsLike } from '../../config/attribute-values';
import { illegalArgument } from '../../errors/illegal-argument';
import { requireBytes } from '../bytes';
import type { LinkOption } from '../constants';
import type { Face } from '../face';
import { changeAttributes, getAttribute, getOwner, readAttributes, setAttribute } from '../operations/attributes';
import { followsLinks } from '../options';
import { faceOf, type Path } from '../path';
import type { AclEntry, AclEntryLike } from './acl-entry';
import { BasicFileAttributes, DosFileAttributes, PosixFileAttributes } from './file-attributes';
import { toTimestamp, type FileTimeLike } from './file-time';
import type { GroupPrincipal, UserPrincipal } from './principals';
import { UserAttributes } from './user-attributes';

/** Some attributes of whatever file a path leads to at the time of each call. */
export interface FileAttributeView {
  /** Such as `posix`. */
  name(): string;
  /** The value of one of the view's attributes. */
  getAttribute(name: string): unknown;
  /** Sets one of the view's attributes. */
  setAttribute(name: string, value: unknown): void;
}

/** The `basic` view. */
export interface BasicFileAttributeView extends FileAttributeView {
  /** All of them, read at one moment. */
  readAttributes(): BasicFileAttributes;
  /** A time that is `null` stays as it is. */
  setTimes(modified: FileTimeLike | null, accessed?: FileTimeLike | null, created?: FileTimeLike | null): void;
}

/** The `owner` view. */
export interface FileOwnerAttributeView extends FileAttributeView {
  /** As `Files.getOwner`. */
  getOwner(): UserPrincipal;
  /** As `Files.setOwner`. */
  setOwner(owner: UserPrincipal | string): void;
}

/** The `posix` view, and the `unix` view, whose further attributes go by name. */
export interface PosixFileAttributeView extends BasicFileAttributeView, FileOwnerAttributeView {
  /** All of them, read at one moment. */
  readAttributes(): PosixFileAttributes;
  /** As `Files.setPosixFilePermissions`. */
  setPermissions(permissions: PermissionsLike): void;
  /** The owner may choose among the groups that they belong to, and root among all. */
  setGroup(group: GroupPrincipal | string): void;
}

/** The `dos` view. */
export interface DosFileAttributeView extends BasicFileAttributeView {
  /** All of them, read at one moment. */
  readAttributes(): DosFileAttributes;
  /** Sets `dos:readonly`, which on Windows is the write permission that `stat` shows. */
  setReadOnly(value: boolean): void;
  /** Sets `dos:hidden`. */
  setHidden(value: boolean): void;
  /** Sets `dos:system`. */
  setSystem(value: boolean): void;
  /** Sets `dos:archive`. */
  setArchive(value: boolean): void;
}

/** The `acl` view. */
export interface AclFileAttributeView extends FileOwnerAttributeView {
  /** A copy of the access control list. */
  getAcl(): AclEntry[];
  /** Replaces the access control list. */
  setAcl(acl: readonly AclEntryLike[]): void;
}

/** The `user` view: up to 64 KiB of bytes under each name. */
export interface UserDefinedFileAttributeView extends FileAttributeView {
  /** The names that have values. */
  list(): string[];
  /** How many bytes a value has. */
  size(name: string): number;
  /** A copy of a value. */
  read(name: string): Uint8Array;
  /** Copies a value into `target`, which must have room for it. Returns its size. */
  read(name: string, target: Uint8Array): number;
  /** Sets a value, and returns its size. */
  write(name: string, value: Uint8Array): number;
  /** Removes a value, which must exist. */
  delete(name: string): void;
}

/** The standard views, by name. */
export interface FileAttributeViews {
  basic: BasicFileAttributeView;
  owner: FileOwnerAttributeView;
  posix: PosixFileAttributeView;
  unix: PosixFileAttributeView;
  dos: DosFileAttributeView;
  acl: AclFileAttributeView;
  user: UserDefinedFileAttributeView;
}

/** A view of a file's attributes, or `null` if the file system lacks that view. The file need not exist yet. */
export function getFileAttributeView<Name extends keyof FileAttributeViews>(
  path: Path,
  view: Name,
  ...options: LinkOption[]
): FileAttributeViews[Name] | null;
/** A view that `addAttributeProvider` added. */
export function getFileAttributeView(path: Path, view: string, ...options: LinkOption[]): FileAttributeView | null;
export function getFileAttributeView(path: Path, view: string, ...options: LinkOption[]): FileAttributeView | null {
  return newView(faceOf(path), view, () => path, options);
}

/** @internal */
export function newView(face: Face, name: unknown, path: () => Path, options: LinkOption[]): FileAttributeView | null {
  if (typeof name !== 'string') throw illegalArgument('The view', "a name, such as 'posix'", name);
  const follow = followsLinks(options);
  if (!face.configuration.attributeViews.includes(name)) return null;
  const view: FileAttributeView = {
    name: () => name,
    getAttribute: (attribute) => getAttribute(path(), `${name}:${attribute}`, ...options),
    setAttribute: (attribute, value) => void setAttribute(path(), `${name}:${attribute}`, value, ...options),
  };
  return MAKERS.get(name)?.({ view, path, options, follow }) ?? view;
}

interface ViewParts {
  readonly view: FileAttributeView;
  readonly path: () => Path;
  readonly options: readonly LinkOption[];
  readonly follow: boolean;
}

const basic = ({ view, path, options, follow }: ViewParts): BasicFileAttributeView => ({
  ...view,
  readAttributes: () => readAttributes(path(), BasicFileAttributes, ...options),
  setTimes(...times) {
    const [modified, accessed, born] = times.map((time) => (time == null ? undefined : toTimestamp('A time', time)));
    if ((modified ?? accessed ?? born) !== undefined) changeAttributes(path(), { modified, accessed, born }, follow);
  },
});

const owner = ({ view, path, options }: ViewParts): FileOwnerAttributeView => ({
  ...view,
  getOwner: () => getOwner(path(), ...options),
  setOwner: (user) => view.setAttribute('owner', user),
});

const posix = (parts: ViewParts): PosixFileAttributeView => ({
  ...basic(parts),
  ...owner(parts),
  readAttributes: () => readAttributes(parts.path(), PosixFileAttributes, ...parts.options),
  setPermissions: (permissions) => parts.view.setAttribute('permissions', permissions),
  setGroup: (group) => parts.view.setAttribute('group', group),
});

const dos = (parts: ViewParts): DosFileAttributeView => ({
  ...basic(parts),
  readAttributes: () => readAttributes(parts.path(), DosFileAttributes, ...parts.options),
  setReadOnly: (value) => parts.view.setAttribute('readonly', value),
  setHidden: (value) => parts.view.setAttribute('hidden', value),
  setSystem: (value) => parts.view.setAttribute('system', value),
  setArchive: (value) => parts.view.setAttribute('archive', value),
});

const acl = (parts: ViewParts): AclFileAttributeView => ({
  ...owner(parts),
  getAcl: () => parts.view.getAttribute('acl') as AclEntry[], // That is the type of `acl:acl`.
  setAcl: (entries) => parts.view.setAttribute('acl', entries),
});

function user({ view, path, follow }: ViewParts): UserDefinedFileAttributeView {
  const values = (): UserAttributes => new UserAttributes(path(), follow);
  function read(name: string): Uint8Array;
  function read(name: string, target: Uint8Array): number;
  function read(name: string, target?: Uint8Array): Uint8Array | number {
    const value = values().get(name);
    if (target === undefined) return value;
    if (requireBytes('The buffer', target).length < value.length) {
      throw values().error(`The buffer has no room for the ${value.length} bytes of user:${name}`, 'ERANGE');
    }
    target.set(value);
    return value.length;
  }
  return {
    ...view,
    list: () => values().names(),
    size: (name) => values().get(name).length,
    read,
    write(name, value) {
      values().set(name, value);
      return value.length;
    },
    delete: (name) => values().delete(name),
  };
}

const MAKERS = new Map<string, (parts: ViewParts) => FileAttributeView>(
  Object.entries({ basic, owner, posix, unix: posix, dos, acl, user }),
);
