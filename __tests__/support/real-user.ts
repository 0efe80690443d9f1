const NOBODY = 65534;

export const startedAsRoot = process.getuid?.() === 0;

/** Who the real side runs as. Root would be exempt from the very checks under test. */
export const realUser = startedAsRoot
  ? { uid: NOBODY, gid: NOBODY, groups: [] }
  : { uid: process.getuid?.() ?? 0, gid: process.getgid?.() ?? 0, groups: process.getgroups?.() ?? [] };

/** For good: call it only in a child process. */
export function dropPrivileges() {
  if (!startedAsRoot) return;
  process.setgroups([]);
  process.setgid(NOBODY);
  process.setuid(NOBODY);
}

/** Changes the effective user. The process must have started as root. */
export function becomeUser({ uid, gid = uid, groups = [] }) {
  process.seteuid(0);
  process.setgroups(groups);
  process.setegid(gid);
  process.seteuid(uid);
}

/** Runs synchronous code as another user. */
export function withEffectiveUser(user, action) {
  becomeUser(typeof user === 'number' ? { uid: user } : user);
  try {
    return action();
  } finally {
    becomeUser({ uid: 0 });
  }
}
