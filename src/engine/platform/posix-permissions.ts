import { Failure } from '../errors/failure';
import { EXECUTE, READ, WRITE, type Guarded, type Permissions, type User } from './permissions';

const SETUID = 0o4000;
export const SETGID = 0o2000;
const STICKY = 0o1000;
export const SETGID_PROGRAM = SETGID | 0o010;

const isRoot = (user: User): boolean => user.uid === 0;
const isMember = (user: User, gid: number): boolean => user.gid === gid || user.groups.includes(gid);
const actsAsOwner = (user: User, file: Guarded): boolean => user.uid === file.uid || isRoot(user);

export function actsForGroup(user: User, gid: number): boolean {
  return isMember(user, gid) || isRoot(user);
}

function allows(user: User, file: Guarded, wanted: number): boolean {
  if (isRoot(user)) return (wanted & EXECUTE) === 0 || file.kind === 'directory' || (file.mode & 0o111) !== 0;
  const shift = user.uid === file.uid ? 6 : isMember(user, file.gid) ? 3 : 0;
  return ((file.mode >> shift) & wanted) === wanted;
}

/** A changed program must not keep running with its owner's rights. */
function withoutSetIdBits(user: User, { mode, gid }: Guarded): number {
  if ((mode & (SETUID | SETGID)) === 0) return mode;
  const losesSetgid = (mode & SETGID_PROGRAM) === SETGID_PROGRAM || !actsForGroup(user, gid);
  return mode & ~(losesSetgid ? SETUID | SETGID : SETUID);
}

/** What Linux and macOS share: bits for owner, group and other, sticky directories, and root's exemptions. */
export const posixPermissions: Omit<Permissions, 'ofNew'> = {
  allows,
  actsAsOwner,

  allowsRemoval: (user, directory, file) =>
    (directory.mode & STICKY) === 0 || actsAsOwner(user, file) || actsAsOwner(user, directory),

  allowsHardLink: () => true,

  modeAfterChange: (user, file, mode) => mode & (actsForGroup(user, file.gid) ? 0o7777 : 0o7777 & ~SETGID),

  modeAfterWrite: (user, file) => (isRoot(user) ? file.mode : withoutSetIdBits(user, file)),

  afterOwnerChange(user, file, uid, gid) {
    const mode = file.kind === 'directory' ? file.mode : withoutSetIdBits(user, file);
    const next = { mode, uid: uid ?? file.uid, gid: gid ?? file.gid };
    if (isRoot(user) || (uid === undefined && gid === undefined && mode === file.mode)) return next;
    const keepsOwner = user.uid === file.uid && next.uid === file.uid;
    return keepsOwner && (next.gid === file.gid || isMember(user, next.gid)) ? next : Failure.notPermitted;
  },
};

/** Linux's `fs.protected_hardlinks`, which the common distributions switch on. */
export function allowsProtectedHardLink(user: User, file: Guarded): boolean {
  if (actsAsOwner(user, file)) return true;
  const isPrivileged = (file.mode & SETUID) !== 0 || (file.mode & SETGID_PROGRAM) === SETGID_PROGRAM;
  return file.kind === 'file' && !isPrivileged && allows(user, file, READ | WRITE);
}
