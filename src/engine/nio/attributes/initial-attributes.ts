import { UnsupportedOperationException } from '../../errors/exceptions';
import { illegalArgument } from '../../errors/illegal-argument';
import type { AttributeChanges } from '../../provider/provider';
import type { Face } from '../face';
import { changesFor, splitAttribute } from './attribute-table';

/** An attribute that a file has from its start: `posix:permissions`, `acl:acl`, or one of a view of your own. */
export interface FileAttribute {
  /** As `view:name`. */
  readonly name: string;
  readonly value: unknown;
}

/**
 * How to create a file.
 * @internal
 */
export interface Creation {
  /** Before the umask. */
  readonly mode: number;
  /** What to change once it exists. */
  readonly changes?: AttributeChanges;
}

const STANDARD_INITIAL = ['posix:permissions', 'unix:permissions', 'acl:acl'];

/**
 * @param ownMode The permissions if `attributes` name none, in place of the configured or the usual ones.
 * @internal
 */
export function creationOf(
  face: Face,
  kind: 'file' | 'directory',
  attributes: readonly FileAttribute[],
  ownMode?: number,
): Creation {
  const usual = ownMode === undefined ? defaultCreation(face, kind) : { mode: ownMode };
  if (attributes.length === 0) return usual;
  const all = attributes.map((attribute) => initialChanges(face, attribute));
  const mode = all.findLast((each) => each.mode !== undefined)?.mode;
  const extended = new Map(all.flatMap((each) => [...(each.extended ?? [])]));
  const creation: Creation = mode === undefined ? usual : { mode };
  return extended.size === 0 ? creation : { mode: creation.mode, changes: { ...creation.changes, extended } };
}

/** Configured permissions are exact, whatever the umask, and let those who may read a directory search it. */
function defaultCreation({ configuration, jdk }: Face, kind: 'file' | 'directory'): Creation {
  const { 'posix:permissions': configured, 'dos:readonly': isReadOnly } = configuration.defaultAttributeValues;
  if (isReadOnly === true && jdk.hasReadOnlyAttribute) return { mode: 0o444, changes: { mode: 0o444 } };
  if (typeof configured !== 'number') return { mode: kind === 'file' ? 0o666 : 0o777 };
  const mode = kind === 'file' ? configured : configured | ((configured & 0o444) >> 2);
  return { mode, changes: { mode } };
}

function initialChanges(face: Face, attribute: FileAttribute): AttributeChanges {
  if (typeof attribute?.name !== 'string') throw illegalArgument('An initial attribute', '{ name, value }', attribute);
  const [view, name] = splitAttribute(face, attribute.name);
  const isCustom = face.configuration.attributeProviders.some(
    (provider) => provider.name === view && Object.hasOwn(provider.attributes, name),
  );
  if (isCustom || STANDARD_INITIAL.includes(attribute.name)) return changesFor(face, view, name, attribute.value);
  throw new UnsupportedOperationException(`${attribute.name} cannot be set when a file is created. Set it afterwards.`);
}
