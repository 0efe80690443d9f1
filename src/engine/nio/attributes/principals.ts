import { toPrincipalName } from '../../config/attribute-values';
import type { Configuration } from '../../config/configuration';
import { MAX_ID } from '../../config/user';
import { illegalArgument, quote, requireString } from '../../errors/illegal-argument';
import { UserPrincipalNotFoundException } from '../../errors/io-exceptions';
import type { AttributeChanges, Attributes } from '../../provider/provider';
import type { JdkRules } from '../jdk-rules';

type Kind = 'user' | 'group';

/** The attributes that keep the names of a file's owner and group, where the ids alone do not give them. */
const NAME_KEYS = { user: 'owner:owner', group: 'posix:group' } as const;

/** A user or a group. */
export class UserPrincipal {
  /** @internal */
  constructor(
    /** Which of the two it is. */
    readonly kind: 'user' | 'group',
    /** The same as `getName()`. */
    readonly name: string,
  ) {}

  /** Its name or, if it has none, its id in digits. */
  getName(): string {
    return this.name;
  }

  /** Whether `other` is of the same kind and name. */
  equals(other: unknown): boolean {
    return other instanceof UserPrincipal && other.kind === this.kind && other.name === this.name;
  }

  /** The same as `getName()`. */
  toString(): string {
    return this.name;
  }
}

/** A principal whose `kind` is `'group'`. */
export type GroupPrincipal = UserPrincipal;

/**
 * Finds users and groups. Every name exists: `root` has id 0, the configured user and its group have their ids,
 * digits stand for themselves, and any other name has an id of its own that is the same in every run.
 */
export class UserPrincipalLookupService {
  readonly #own: Readonly<Record<Kind, { readonly id: number; readonly name: string }>>;
  readonly #hasIds: boolean;

  /** @internal */
  constructor({ user, defaultAttributeValues: defaults }: Configuration, jdk: JdkRules) {
    const named = (kind: Kind, usual: string): string => toPrincipalName(kind, defaults[NAME_KEYS[kind]] ?? usual);
    this.#own = {
      user: { id: user.uid, name: named('user', user.name) },
      group: { id: user.gid, name: named('group', user.gid === 0 ? 'root' : 'group') },
    };
    this.#hasIds = jdk.hasOwnerIds;
  }

  /** The user of this name. */
  lookupPrincipalByName(name: string): UserPrincipal {
    return this.#lookUp('user', name);
  }

  /** The group of this name. */
  lookupPrincipalByGroupName(name: string): GroupPrincipal {
    return this.#lookUp('group', name);
  }

  /**
   * A file's owner or group. A stored name counts only while the id is its own, since `chown` knows nothing of names.
   * @internal
   */
  of(kind: Kind, file: Attributes): UserPrincipal {
    const stored = file.extended?.get(NAME_KEYS[kind]);
    const id = kind === 'user' ? file.uid : file.gid;
    const isCurrent = typeof stored === 'string' && (!this.#hasIds || this.#idOf(kind, stored) === id);
    return new UserPrincipal(kind, isCurrent ? stored : this.#hasIds ? this.#nameOf(kind, id) : this.#own[kind].name);
  }

  /**
   * The change that gives a file to this owner or group.
   * @internal
   */
  transferTo(kind: Kind, principal: unknown): AttributeChanges {
    if (principal instanceof UserPrincipal && principal.kind !== kind) {
      throw illegalArgument(NAME_KEYS[kind], `a ${kind}`, principal);
    }
    const name = toPrincipalName(NAME_KEYS[kind], principal);
    const id = this.#idOf(kind, name);
    const owner = kind === 'user' ? { uid: id } : { gid: id };
    if (this.#hasIds && !/\D/.test(name)) return { owner };
    return { owner, extended: new Map([[NAME_KEYS[kind], name]]) };
  }

  #lookUp(kind: Kind, name: string): UserPrincipal {
    requireString('name', name);
    if (name === '') throw new UserPrincipalNotFoundException(`No ${kind} is named ${quote(name)}.`, 'EINVAL');
    return new UserPrincipal(kind, name);
  }

  #nameOf(kind: Kind, id: number): string {
    return id === this.#own[kind].id ? this.#own[kind].name : id === 0 ? 'root' : String(id);
  }

  #idOf(kind: Kind, name: string): number {
    if (name === this.#own[kind].name) return this.#own[kind].id;
    if (name === 'root') return 0;
    if (/^\d+$/.test(name) && Number(name) <= MAX_ID) return Number(name);
    // FNV-1a, moved above the ids that people choose.
    let hash = 0x811c9dc5;
    for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
    return 2 ** 30 + (hash >>> 2);
  }
}
