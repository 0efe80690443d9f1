import { PosixFilePermission, toMode, type PermissionsLike } from '../../config/attribute-values';
import type { FileAttribute } from './initial-attributes';

/** @internal */
export function permissionsOf(mode: number): Set<PosixFilePermission> {
  return new Set(Object.values(PosixFilePermission).filter((_, index) => mode & (0o400 >> index)));
}

/** Sets of permissions, to and from text such as `rwxr-x---`. */
export const PosixFilePermissions = {
  /** The set that nine characters stand for. */
  fromString(this: void, permissions: string): Set<PosixFilePermission> {
    return permissionsOf(toMode('The permissions', permissions));
  },

  /** The nine characters for a set. */
  toString(this: void, permissions: PermissionsLike): string {
    const mode = toMode('The permissions', permissions);
    return 'rwxrwxrwx'.replace(/./g, (letter, index: number) => (mode & (0o400 >> index) ? letter : '-'));
  },

  /** The permissions of a file that is being created. The umask still applies. */
  asFileAttribute(this: void, permissions: PermissionsLike): FileAttribute {
    return { name: 'posix:permissions', value: permissionsOf(toMode('The permissions', permissions)) };
  },
};
