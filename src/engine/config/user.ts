import { illegalArgument, requireInteger, requireOptions } from '../errors/illegal-argument';
import type { User } from '../platform/permissions';

/** A user id, or the id with more. `gid` defaults to `uid`, `groups` to none, and `name` to `root` or `user`. */
export type UserOptions =
  number | { readonly uid: number; readonly gid?: number; readonly groups?: readonly number[]; readonly name?: string };

/** One more is `(uid_t) -1`, which stands for no id. */
export const MAX_ID = 2 ** 32 - 2;

export function toUser(options: UserOptions): User {
  const given = typeof options === 'number' ? { uid: options } : options;
  requireOptions('user', given, ['uid', 'gid', 'groups', 'name']);
  const { uid, gid = uid, groups = [], name = uid === 0 ? 'root' : 'user' } = given;
  if (typeof name !== 'string' || !/^[^\\/\0]+$/.test(name)) {
    throw illegalArgument('user.name', 'a name without separators', name);
  }
  return Object.freeze({
    uid: requireInteger('user.uid', uid, 0, MAX_ID),
    gid: requireInteger('user.gid', gid, 0, MAX_ID),
    groups: toGroups(groups),
    name,
  });
}

export function toGroups(groups: unknown): readonly number[] {
  if (!Array.isArray(groups)) throw illegalArgument('groups', 'an array of group ids', groups);
  return Object.freeze(groups.map((gid) => requireInteger('Each of groups', gid, 0, MAX_ID)));
}
