import type { Failure } from '../errors/failure';

/** Who makes a call. */
export interface User {
  readonly uid: number;
  readonly gid: number;
  /** The groups besides `gid`. */
  readonly groups: readonly number[];
  readonly name: string;
}

/** What a name can stand for. The only device is the null device. */
export type FileKind = 'file' | 'directory' | 'link' | 'device';

export interface Ownership {
  /** The twelve permission bits, without the file type. */
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
}

export interface Guarded extends Ownership {
  readonly kind: FileKind;
}

/** The right to read a file or list a directory. */
export const READ = 4;
/** The right to change a file, or a directory's entries. */
export const WRITE = 2;
/** The right to run a file or pass through a directory. */
export const EXECUTE = 1;

/** Who may do what to a file, and who owns a new one. */
export interface Permissions {
  /** @param wanted A sum of `READ`, `WRITE` and `EXECUTE`. */
  allows(user: User, file: Guarded, wanted: number): boolean;
  /** Whether the user may remove `file` from `directory`, which the user may write to. */
  allowsRemoval(user: User, directory: Guarded, file: Guarded): boolean;
  allowsHardLink(user: User, file: Guarded): boolean;
  /** Whether the user may do what only an owner may: change the mode, or set times. */
  actsAsOwner(user: User, file: Guarded): boolean;
  ofNew(user: User, kind: FileKind, mode: number, umask: number, directory: Ownership): Ownership;
  modeAfterChange(user: User, file: Guarded, mode: number): number;
  modeAfterWrite(user: User, file: Guarded): number;
  /** `undefined` leaves that id as it is. */
  afterOwnerChange(user: User, file: Guarded, uid: number | undefined, gid: number | undefined): Ownership | Failure;
}
