import type { AclEntryFlag, AclEntryPermission, AclEntryType, StoredAclEntry } from '../../config/attribute-values';
import { UserPrincipal } from './principals';

/** An entry of an access control list. Lists are kept, and not enforced. */
export interface AclEntry {
  readonly type: AclEntryType;
  readonly principal: UserPrincipal;
  readonly permissions: Set<AclEntryPermission>;
  readonly flags: Set<AclEntryFlag>;
}

/** An `AclEntry` as it may be given: with a user's name for its principal, and arrays or nothing for its sets. */
export interface AclEntryLike {
  readonly type: AclEntryType;
  readonly principal: UserPrincipal | string;
  readonly permissions?: Iterable<AclEntryPermission>;
  readonly flags?: Iterable<AclEntryFlag>;
}

/** @internal */
export function toAclEntry({ type, principal, isGroup, permissions, flags }: StoredAclEntry): AclEntry {
  return {
    type,
    principal: new UserPrincipal(isGroup ? 'group' : 'user', principal),
    permissions: new Set(permissions),
    flags: new Set(flags),
  };
}
