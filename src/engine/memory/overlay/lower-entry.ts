import type { Buffer } from '../../../runtime/bytes';
import type { Failure } from '../../errors/failure';
import type { Attributes, DirectoryEntry, OpenFile, OpenOptions } from '../../provider/provider';

// An overlay is a tree in memory that lies over another, the lower tree, which it never changes. A lower file gets an
// inode when a path first reaches it, unless `Glances` puts that off. Until the overlay changes that inode, each
// look-up brings it up to date.

/** A file, directory, link or device of the lower tree, as it was when it was last looked at. */
export interface LowerEntry {
  readonly name: string;
  /** Where it shows in the overlay, unless it has been moved there. */
  readonly path: string;
  readonly attributes: Attributes;
  /** Set for a link. */
  readonly target: string | undefined;
  /** What has its place now. */
  again(): LowerEntry | Failure;
  /** One entry of this directory, by the overlay's rules for names. */
  find(name: string): LowerEntry | Failure;
  list(): DirectoryEntry[] | Failure;
  /** Whether a link with this target still has its place. It is quicker than `again`. */
  hasSameTarget(): boolean;
  /** A regular file's bytes, unless that fails or they are not as many as `attributes` says. */
  readWhole(): Buffer | undefined;
  /** A regular file is only ever opened for reading, whatever the options say. */
  open(options: OpenOptions): LowerHandle | Failure;
}

/** An open lower file or device. Only a device is written to. */
export type LowerHandle = Pick<OpenFile, 'read' | 'write' | 'stat' | 'close'>;
