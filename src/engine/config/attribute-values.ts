import { IllegalArgumentException } from '../errors/exceptions';
import { illegalArgument, requireBoolean, requireOneOf, requireOptions } from '../errors/illegal-argument';
import { STANDARD_VIEWS, type AttributeProvider } from './attribute-provider';

/** An enumeration in which each constant is its own name. */
export function enumeration<Name extends string>(...names: Name[]): { readonly [Each in Name]: Each } {
  // `fromEntries` cannot know that each key is paired with itself.
  return Object.freeze(Object.fromEntries(names.map((name) => [name, name]))) as { [Each in Name]: Each };
}

/** The nine permission bits, from `0o400` down. */
// prettier-ignore
export const PosixFilePermission = enumeration(
  'OWNER_READ', 'OWNER_WRITE', 'OWNER_EXECUTE',
  'GROUP_READ', 'GROUP_WRITE', 'GROUP_EXECUTE',
  'OTHERS_READ', 'OTHERS_WRITE', 'OTHERS_EXECUTE',
);
export type PosixFilePermission = keyof typeof PosixFilePermission;

/** What an entry of an access control list does. */
export const AclEntryType = enumeration('ALLOW', 'DENY', 'AUDIT', 'ALARM');
export type AclEntryType = keyof typeof AclEntryType;

/** What an entry of an access control list is about. */
// prettier-ignore
export const AclEntryPermission = enumeration(
  'READ_DATA', 'WRITE_DATA', 'APPEND_DATA', 'READ_NAMED_ATTRS', 'WRITE_NAMED_ATTRS', 'EXECUTE', 'DELETE_CHILD',
  'READ_ATTRIBUTES', 'WRITE_ATTRIBUTES', 'DELETE', 'READ_ACL', 'WRITE_ACL', 'WRITE_OWNER', 'SYNCHRONIZE',
);
export type AclEntryPermission = keyof typeof AclEntryPermission;

/** How an entry of an access control list is inherited. */
export const AclEntryFlag = enumeration('FILE_INHERIT', 'DIRECTORY_INHERIT', 'NO_PROPAGATE_INHERIT', 'INHERIT_ONLY');
export type AclEntryFlag = keyof typeof AclEntryFlag;

/** Permissions as constants, or as `ls` shows them: `rw-r--r--`. */
export type PermissionsLike = string | Iterable<PosixFilePermission>;

/** An entry of an access control list as it is stored: plain data. */
export interface StoredAclEntry {
  readonly type: AclEntryType;
  readonly principal: string;
  readonly isGroup: boolean;
  readonly permissions: readonly AclEntryPermission[];
  readonly flags: readonly AclEntryFlag[];
}

export const DOS_FLAGS = ['readonly', 'hidden', 'system', 'archive'] as const;

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

function toConstants<T>(label: string, values: unknown, constants: Readonly<Record<string, T>>): T[] {
  if (!isIterable(values)) throw illegalArgument(label, 'a Set or an array of constants', values);
  return [...new Set(values)].map((value) => requireOneOf(`Each of ${label}`, value, Object.values(constants)));
}

export function toMode(label: string, permissions: unknown): number {
  if (typeof permissions === 'string') {
    if (!/^([r-][w-][x-]){3}$/.test(permissions)) throw illegalArgument(label, "like 'rwxr-x---'", permissions);
    return parseInt(permissions.replace(/[rwx]/g, '1').replaceAll('-', '0'), 2);
  }
  const all = Object.values(PosixFilePermission);
  return toConstants(label, permissions, PosixFilePermission).reduce(
    (mode, each) => mode | (0o400 >> all.indexOf(each)),
    0,
  );
}

/** The name of a principal that is given as one, or by its name. */
export function toPrincipalName(label: string, principal: unknown): string {
  const name = typeof principal === 'object' && principal !== null && 'name' in principal ? principal.name : principal;
  if (typeof name === 'string' && name !== '') return name;
  throw illegalArgument(label, 'a principal or its name', principal);
}

export function toStoredAcl(label: string, acl: unknown): readonly StoredAclEntry[] {
  if (!Array.isArray(acl)) throw illegalArgument(label, 'an array of entries', acl);
  return acl.map((entry: Record<string, unknown>) => {
    requireOptions(`An entry of ${label}`, entry, ['type', 'principal', 'permissions', 'flags']);
    const { type, principal, permissions = [], flags = [] } = entry;
    return {
      type: requireOneOf(`${label}: type`, type, Object.values(AclEntryType)),
      principal: toPrincipalName(`${label}: principal`, principal),
      isGroup: typeof principal === 'object' && principal !== null && 'kind' in principal && principal.kind === 'group',
      permissions: toConstants(`${label}: permissions`, permissions, AclEntryPermission),
      flags: toConstants(`${label}: flags`, flags, AclEntryFlag),
    };
  });
}

const STANDARD_DEFAULTS = new Map<string, (label: string, value: unknown) => unknown>([
  ['owner:owner', toPrincipalName],
  ['posix:group', toPrincipalName],
  ['posix:permissions', toMode],
  ['acl:acl', toStoredAcl],
  ...DOS_FLAGS.map((flag) => [`dos:${flag}`, requireBoolean] as const),
]);

/** The form in which a default is kept. That of a custom view stays as it is, since its provider may come later. */
export function parseDefaultValue(attribute: string, value: unknown): unknown {
  const parse = STANDARD_DEFAULTS.get(attribute);
  if (parse) return parse(attribute, value);
  const view = typeof attribute === 'string' ? /^([^:]+):[^:]+$/.exec(attribute)?.[1] : undefined;
  if (view !== undefined && !STANDARD_VIEWS.has(view)) return value;
  const allowed = `one of ${[...STANDARD_DEFAULTS.keys()].join(', ')}, or view:name of a view of your own`;
  throw illegalArgument('An attribute with a default value', allowed, attribute);
}

/** Refuses a default that would never be used, or that its provider refuses. */
export function checkDefaultValue(
  attribute: string,
  value: unknown,
  views: readonly string[],
  providers: readonly AttributeProvider[],
): void {
  const [view = '', name = ''] = attribute.split(':');
  const refusal = (why: string): Error => new IllegalArgumentException(`${attribute} has a default value, but ${why}.`);
  if (!views.includes(view)) throw refusal(`the view '${view}' is off. Switch it on with setAttributeViews()`);
  const attributes = providers.find((provider) => provider.name === view)?.attributes;
  if (attributes === undefined) return;
  const definition = Object.hasOwn(attributes, name) ? attributes[name] : undefined;
  if (definition === undefined || definition.compute) throw refusal('its provider has no such attribute to set');
  definition.parse?.(value);
}
