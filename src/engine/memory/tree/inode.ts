import type { HeapDisk } from '../disk/heap-disk';
import type { RegularFile } from '../disk/regular-file';
import type { Owner } from '../disk/shared-table';
import type { FileKind, Ownership } from '../../platform/permissions';
import type { LinkType } from '../../provider/provider';
import type { Timestamp } from '../../provider/timestamp';
import type { LowerEntry } from '../overlay/lower-entry';
import type { Directory } from './directory';
import type { EntryMap } from './entry-map';
import type { DirectorySource, FileSource } from './source';

export type Inode = FileInode | Directory | SymbolicLink | Device;

/** What few inodes have, kept apart so that the others do not pay for it. Never mutated. */
export interface Extras {
  readonly attributes?: ReadonlyMap<string, unknown>;
  /** The number of a directory, in no other directory, that holds the alternate data streams. */
  readonly dataStreams?: number;
  /** For an alternate data stream, the number of the file or directory that it belongs to. */
  readonly streamOf?: number;
  /** The mounted source of its entries or bytes, until they are read in. */
  readonly unread?: DirectorySource | FileSource;
  /** What a file's bytes came from, until they change. */
  readonly source?: FileSource;
  /** In an overlay: the lower directory whose entries show in it, or the lower file that still has its bytes. */
  readonly lower?: LowerEntry;
  /** Whether the overlay has changed nothing of `lower`, so that the inode follows it. */
  readonly isMirror?: boolean;
  /** The names of the lower directory that the overlay has removed, by key. The map's owner may change it. */
  readonly removed?: EntryMap<string>;
  /** Whether it is a link that the platform has of itself, such as a Mac's `/tmp`. */
  readonly isSystemLink?: boolean;
  readonly isUnlisted?: boolean;
  /** Whether an entry of this directory may be unlisted. */
  readonly hasUnlisted?: boolean;
}

/** What every inode has. One that its tree does not own is shared with a fork: get it through `Tree.edit` first. */
export abstract class InodeBase implements Ownership {
  abstract readonly kind: FileKind;
  number = 0;
  device = 0;
  owner: Owner;
  /** The tree that made it. Two forks may give one number to different files, and this tells them apart. */
  origin: Owner;
  mode: number;
  uid: number;
  gid: number;
  /** How many names it has. At 0 it lives on only while something holds it open. */
  links = 0;
  /** The number of the directory in which it last got a name. A root is its own parent. */
  parent = 0;
  /** That name, as displayed. For a root, the root. A file with hard links may have lost it since. */
  name = '';
  // Starting as bigints saves memory: V8 then lets the four share one heap number, where it would box each apart.
  accessed: Timestamp = 0n;
  modified: Timestamp = 0n;
  changed: Timestamp = 0n;
  born: Timestamp = 0n;
  extras: Extras | undefined = undefined;

  constructor(owner: Owner, ownership: Ownership, time: Timestamp) {
    this.owner = this.origin = owner;
    this.mode = ownership.mode;
    this.uid = ownership.uid;
    this.gid = ownership.gid;
    this.accessed = this.modified = this.changed = this.born = time;
  }

  /** An equal inode that the disk's present owner may change. */
  abstract copyFor(disk: HeapDisk): Inode;

  /** Sets the change time. From then on, the inode no longer follows a lower file. */
  markChanged(time: Timestamp): void {
    this.changed = time;
    if (this.extras?.isMirror) this.extras = { ...this.extras, isMirror: false };
  }

  protected fill<T extends InodeBase>(copy: T): T {
    copy.number = this.number;
    copy.device = this.device;
    copy.origin = this.origin;
    copy.links = this.links;
    copy.parent = this.parent;
    copy.name = this.name;
    copy.accessed = this.accessed;
    copy.modified = this.modified;
    copy.changed = this.changed;
    copy.extras = this.extras;
    return copy;
  }
}

export class FileInode extends InodeBase {
  constructor(
    owner: Owner,
    ownership: Ownership,
    time: Timestamp,
    readonly content: RegularFile,
  ) {
    super(owner, ownership, time);
  }

  get kind(): 'file' {
    return 'file';
  }

  copyFor(disk: HeapDisk): FileInode {
    return this.fill(new FileInode(disk.owner, this, this.born, this.content.shareWith(disk)));
  }
}

export class SymbolicLink extends InodeBase {
  constructor(
    owner: Owner,
    ownership: Ownership,
    time: Timestamp,
    readonly target: string,
    readonly type: LinkType,
  ) {
    super(owner, ownership, time);
  }

  get kind(): 'link' {
    return 'link';
  }

  copyFor(disk: HeapDisk): SymbolicLink {
    return this.fill(new SymbolicLink(disk.owner, this, this.born, this.target, this.type));
  }
}

/** The null device, which discards what is written and reads as empty, or in an overlay a device of the lower tree. */
export class Device extends InodeBase {
  get kind(): 'device' {
    return 'device';
  }

  copyFor(disk: HeapDisk): Device {
    return this.fill(new Device(disk.owner, this, this.born));
  }
}
