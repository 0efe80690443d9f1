import type { PermissionsLike, PosixFilePermission } from '../../config/attribute-values';
import { illegalArgument } from '../../errors/illegal-argument';
import type { AttributeChanges } from '../../provider/provider';
import { accessorOf, changesFor, namesOf, requireView, splitAttribute } from '../attributes/attribute-table';
import { BasicFileAttributes, DosFileAttributes, PosixFileAttributes } from '../attributes/file-attributes';
import type { FileTimeLike } from '../attributes/file-time';
import type { UserPrincipal } from '../attributes/principals';
import { UserAttributes } from '../attributes/user-attributes';
import type { LinkOption } from '../constants';
import { followsLinks } from '../options';
import { faceOf, type Path } from '../path';

const TYPES = [BasicFileAttributes, PosixFileAttributes, DosFileAttributes];

/** A file's basic attributes, all read at one moment. */
export function readAttributes(path: Path): BasicFileAttributes;
/** @param type `BasicFileAttributes`, `PosixFileAttributes` or `DosFileAttributes`. */
export function readAttributes<T extends BasicFileAttributes>(
  path: Path,
  type: abstract new (...parts: never[]) => T,
  ...options: LinkOption[]
): T;
/** Values by name, for a list such as `size,lastModifiedTime` or `posix:*`. Without a view, it is `basic`. */
export function readAttributes(path: Path, attributes: string, ...options: LinkOption[]): Record<string, unknown>;
export function readAttributes(path: Path, wanted: unknown = BasicFileAttributes, ...options: LinkOption[]): unknown {
  const face = faceOf(path);
  const follow = followsLinks(options);
  if (typeof wanted === 'string') {
    const [view, list] = splitAttribute(face, wanted);
    return readByName(path, view, list.replace(/,$/, '').split(','), follow);
  }
  const type = TYPES.find((each) => each === wanted);
  if (!type)
    throw illegalArgument('The attributes', `a string, or one of ${TYPES.map(({ name }) => name).join(', ')}`, wanted);
  requireView(face, type.view);
  return new type(face.stat(path, follow), face);
}

/** The value of `view:name`. Without a view, it is `basic`. */
export function getAttribute(path: Path, attribute: string, ...options: LinkOption[]): unknown {
  const [view, name] = splitAttribute(faceOf(path), attribute);
  if (/[*,]/.test(name)) throw illegalArgument('The attribute', 'one name, without * or a comma', attribute);
  return readByName(path, view, [name], followsLinks(options))[name];
}

/** Sets the value of `view:name`. Without a view, it is `basic`. */
export function setAttribute(path: Path, attribute: string, value: unknown, ...options: LinkOption[]): Path {
  const face = faceOf(path);
  const follow = followsLinks(options);
  const [view, name] = splitAttribute(face, attribute);
  if (view === 'user') new UserAttributes(path, follow).set(name, value);
  else changeAttributes(path, changesFor(face, view, name, value), follow);
  return path;
}

/** When the file's content last changed. */
export function getLastModifiedTime(path: Path, ...options: LinkOption[]): Date {
  return readAttributes(path, BasicFileAttributes, ...options).lastModifiedTime();
}

/** Only the file's owner may set it. */
export function setLastModifiedTime(path: Path, time: FileTimeLike): Path {
  return setAttribute(path, 'lastModifiedTime', time);
}

/** The user who owns the file. */
export function getOwner(path: Path, ...options: LinkOption[]): UserPrincipal {
  const face = faceOf(path);
  requireView(face, 'owner');
  return face.principals.of('user', face.stat(path, followsLinks(options)));
}

/** On Linux and macOS only root may give a file away: see `FileSystem.runAs`. */
export function setOwner(path: Path, owner: UserPrincipal | string): Path {
  return setAttribute(path, 'owner:owner', owner);
}

/** The nine permission bits, as a new set. */
export function getPosixFilePermissions(path: Path, ...options: LinkOption[]): Set<PosixFilePermission> {
  return readAttributes(path, PosixFileAttributes, ...options).permissions();
}

/** Sets the nine permission bits, from constants or from text such as `rw-r--r--`, and clears the other three. */
export function setPosixFilePermissions(path: Path, permissions: PermissionsLike): Path {
  return setAttribute(path, 'posix:permissions', permissions);
}

/** @internal */
export function changeAttributes(path: Path, changes: AttributeChanges, follow: boolean): void {
  const face = faceOf(path);
  const setsModeOfLink = changes.mode !== undefined && !follow && face.stat(path, false).kind === 'link';
  if (setsModeOfLink && !face.jdk.hasReadOnlyAttribute) throw face.error('linkLoop', 'open', path);
  const syscall = changes.owner ? 'chown' : changes.extended ? 'setxattr' : 'mode' in changes ? 'chmod' : 'utime';
  face.check(face.provider.change(face.locate(path), changes, follow), syscall, path);
}

function readByName(path: Path, view: string, names: readonly string[], follow: boolean): Record<string, unknown> {
  const face = faceOf(path);
  if (view === 'user') {
    const user = new UserAttributes(path, follow);
    return Object.fromEntries((names.includes('*') ? user.names() : names).map((name) => [name, user.get(name)]));
  }
  const chosen = names.flatMap((name) => (name === '*' ? namesOf(face, view) : name));
  const accessors = chosen.map((name) => [name, accessorOf(face, view, name)] as const);
  const file = face.stat(path, follow);
  return Object.fromEntries(accessors.map(([name, { get }]) => [name, get(file, face)]));
}
