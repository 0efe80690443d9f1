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

/** Runs synchronous code with another effective user. The process must be root. */
export function withEffectiveUser({ uid, gid = uid, groups = [] }, action) {
  process.setgroups(groups);
  process.setegid(gid);
  process.seteuid(uid);
  try {
    return action();
  } finally {
    process.seteuid(0);
    process.setegid(0);
    process.setgroups([]);
  }
}
