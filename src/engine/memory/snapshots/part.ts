import type { HeapDisk } from '../disk/heap-disk';
import type { RegularFile } from '../disk/regular-file';
import type { Ownership } from '../../platform/permissions';
import type { LinkType } from '../../provider/provider';
import type { Timestamp } from '../../provider/timestamp';
import type { Extras, Inode } from '../tree/inode';

/** An inode apart from any tree: what a saved state or a crash gives, for `assemble` to build a tree from. */
export type Part = PartAttributes &
  (
    | { readonly kind: 'directory'; readonly entries: readonly (readonly [name: string, number: number])[] }
    | { readonly kind: 'file'; contentOn(disk: HeapDisk): RegularFile }
    | { readonly kind: 'link'; readonly target: string; readonly type: LinkType }
  );

export interface PartAttributes extends Ownership {
  readonly accessed: Timestamp;
  readonly modified: Timestamp;
  readonly changed: Timestamp;
  readonly born: Timestamp;
  readonly extras: Extras | undefined;
}

export function partAttributesOf(source: Inode | PartAttributes): PartAttributes {
  const { mode, uid, gid, accessed, modified, changed, born, extras } = source;
  return { mode, uid, gid, accessed, modified, changed, born, extras };
}
