import { lineageOf, type AttributeDefinition } from '../../config/attribute-provider';
import { DOS_FLAGS, toMode, toStoredAcl, type StoredAclEntry } from '../../config/attribute-values';
import { MAX_ID } from '../../config/user';
import { IllegalArgumentException, UnsupportedOperationException } from '../../errors/exceptions';
import { illegalArgument, quote, requireBoolean, requireInteger } from '../../errors/illegal-argument';
import { FILE_TYPE_BITS } from '../../platform/constants';
import type { FileKind } from '../../platform/permissions';
import type { AttributeChanges, Attributes } from '../../provider/provider';
import type { Face } from '../face';
import { fileKeyOf } from '../file-key';
import { toAclEntry } from './acl-entry';
import { dosFlagOf, storedValue, type DosFlag } from './file-attributes';
import { toDate, toTimestamp } from './file-time';
import { permissionsOf } from './posix-file-permissions';

/** How one attribute is read from what `stat` gives and, unless it is read-only, what setting it changes. */
interface Accessor {
  readonly get: (file: Attributes, face: Face) => unknown;
  readonly set?: (value: unknown, face: Face) => AttributeChanges;
}

type View = Readonly<Record<string, Accessor>>;

export const storing = (key: string, value: unknown): AttributeChanges => ({ extended: new Map([[key, value]]) });

const time = (field: 'modified' | 'accessed' | 'born'): Accessor => ({
  get: (file) => toDate(file[field]),
  set: (value) => ({ [field]: toTimestamp('A time', value) }),
});

const isKind = (kind: FileKind): Accessor => ({ get: (file) => file.kind === kind });

const principal = (kind: 'user' | 'group'): Accessor => ({
  get: (file, face) => face.principals.of(kind, file),
  set: (value, face) => face.principals.transferTo(kind, value),
});

const id = (field: 'uid' | 'gid'): Accessor => ({
  get: (file) => file[field],
  set: (value) => ({ owner: { [field]: requireInteger(`unix:${field}`, value, 0, MAX_ID) } }),
});

const dosFlag = (flag: DosFlag): Accessor => ({
  get: (file, face) => dosFlagOf(face, file, flag),
  set(value, face) {
    const isSet = requireBoolean(`dos:${flag}`, value);
    if (flag === 'readonly' && face.jdk.hasReadOnlyAttribute) return { mode: isSet ? 0o444 : 0o666 };
    return storing(`dos:${flag}`, isSet);
  },
});

/** What each standard view adds to those that it inherits. The names of `user` are free, so it is not here. */
const STANDARD: Readonly<Record<string, View>> = {
  basic: {
    size: { get: (file) => file.size },
    fileKey: { get: fileKeyOf },
    isDirectory: isKind('directory'),
    isRegularFile: isKind('file'),
    isSymbolicLink: isKind('link'),
    isOther: isKind('device'),
    creationTime: time('born'),
    lastAccessTime: time('accessed'),
    lastModifiedTime: time('modified'),
  },
  owner: { owner: principal('user') },
  posix: {
    group: principal('group'),
    permissions: {
      get: (file) => permissionsOf(file.mode),
      set: (value) => ({ mode: toMode('posix:permissions', value) }),
    },
  },
  unix: {
    mode: {
      get: (file) => FILE_TYPE_BITS[file.kind] | file.mode,
      set: (value) => ({ mode: requireInteger('unix:mode', value, 0, 0o177777) & 0o7777 }),
    },
    uid: id('uid'),
    gid: id('gid'),
    ino: { get: (file) => file.inode },
    dev: { get: (file) => file.device },
    rdev: { get: () => 0 },
    nlink: { get: (file) => file.links },
    ctime: { get: (file) => toDate(file.changed) },
  },
  dos: Object.fromEntries(DOS_FLAGS.map((flag) => [flag, dosFlag(flag)])),
  acl: {
    acl: {
      // Only `toStoredAcl` makes what is stored under this key.
      get: (file, face) => ((storedValue(face, file, 'acl:acl') ?? []) as StoredAclEntry[]).map(toAclEntry),
      set: (value) => storing('acl:acl', toStoredAcl('acl:acl', value)),
    },
  },
};

export function requireView(face: Face, view: string): void {
  const views = face.configuration.attributeViews;
  if (views.includes(view)) return;
  throw new UnsupportedOperationException(
    `The view ${quote(view)} is not available. The views are ${views.join(', ')}, as set by setAttributeViews().`,
  );
}

/** Splits `view:names`. Without a view, it is `basic`. */
export function splitAttribute(face: Face, text: string): [view: string, names: string] {
  const colon = typeof text === 'string' ? text.indexOf(':') : 0;
  if (colon === 0) throw illegalArgument('An attribute', "'name' or 'view:name'", text);
  const view = colon < 0 ? 'basic' : text.slice(0, colon);
  requireView(face, view);
  return [view, text.slice(colon + 1)];
}

/** The names of a view's attributes, with those that it inherits. */
export function namesOf(face: Face, view: string): string[] {
  const views = lineageOf([view], face.configuration.attributeProviders);
  return [...new Set(views.reverse().flatMap((each) => Object.keys(standardOf(each) ?? definitionsOf(face, each))))];
}

export function accessorOf(face: Face, view: string, name: string): Accessor {
  for (const each of lineageOf([view], face.configuration.attributeProviders)) {
    const standard = standardOf(each);
    if (standard && Object.hasOwn(standard, name)) return standard[name]!;
    const definitions = definitionsOf(face, each);
    if (Object.hasOwn(definitions, name)) return customAccessor(`${each}:${name}`, definitions[name]!);
  }
  const names = namesOf(face, view).join(', ');
  throw new IllegalArgumentException(`The view '${view}' has no attribute ${quote(name)}. It has ${names}.`);
}

/** What setting an attribute changes. */
export function changesFor(face: Face, view: string, name: string, value: unknown): AttributeChanges {
  const { set } = accessorOf(face, view, name);
  if (set) return set(value, face);
  throw new IllegalArgumentException(`The attribute ${view}:${name} is read-only.`);
}

/** The extended attributes that a copy can be given: all but those that a view declares read-only. */
export function copyableAttributes(face: Face, { extended }: Attributes): Map<string, unknown> {
  const isSettable = (key: string): boolean => {
    const [view = '', name = ''] = key.split(':');
    return definitionsOf(face, view)[name]?.compute === undefined;
  };
  return new Map([...(extended?.keys() ?? [])].filter(isSettable).map((key) => [key, extended?.get(key)]));
}

function standardOf(view: string): View | undefined {
  return Object.hasOwn(STANDARD, view) ? STANDARD[view] : undefined;
}

function definitionsOf({ configuration }: Face, view: string): Readonly<Record<string, AttributeDefinition>> {
  return configuration.attributeProviders.find(({ name }) => name === view)?.attributes ?? {};
}

function customAccessor(key: string, { defaultValue = null, parse, compute }: AttributeDefinition): Accessor {
  const parsed = (value: unknown): unknown => (parse ? parse(value) : value);
  const stored = (file: Attributes, { configuration }: Face): unknown => {
    const value = file.extended?.get(key);
    if (value !== undefined) return value;
    const configured = configuration.defaultAttributeValues[key];
    return configured === undefined ? defaultValue : parsed(configured);
  };
  if (compute === undefined) return { get: stored, set: (value) => storing(key, parsed(value)) };
  // Its own name gives what is stored, which lets a store show a value that nobody may set.
  return {
    get: (file, face) =>
      compute((other) =>
        other === key ? stored(file, face) : accessorOf(face, ...splitAttribute(face, other)).get(file, face),
      ),
  };
}
