import type { User } from '../../engine/platform/permissions';
import type { Attributes } from '../../engine/provider/provider';
import { Buffer } from '../../runtime/bytes';
import { sha256 } from '../../runtime/digest';

/** What a store knows of a file or a directory. Times are milliseconds since 1970. */
export interface StoreEntry {
  readonly kind: 'file' | 'directory';
  /** By default 0. */
  readonly size?: number;
  /** By default 0. */
  readonly modified?: number;
  /** By default `modified`. */
  readonly born?: number;
  /** The values of the configuration's own attribute views, by `view:name`. */
  readonly extended?: ReadonlyMap<string, unknown>;
}

/** A store has no permissions, so all its files show these. */
export const MODES = { file: 0o644, directory: 0o755 } as const;

export function attributesOf(path: string, entry: StoreEntry, { uid, gid }: User): Attributes {
  const { kind, size = 0, modified = 0, born = modified, extended } = entry;
  return {
    kind,
    device: 1,
    // A file has one name, so that identifies it.
    inode: sha256(Buffer.from(path)).readUIntBE(0, 6),
    mode: MODES[kind],
    links: 1,
    uid,
    gid,
    size,
    allocated: size,
    accessed: modified,
    modified,
    changed: modified,
    born,
    extended,
  };
}
