import type { Failure } from '../../errors/failure';
import type { LinkType } from '../../provider/provider';
import type { Timestamp } from '../../provider/timestamp';

/** A file, directory or link that is kept elsewhere, such as on the real disk or in an archive, until it is used. */
export type Source = FileSource | DirectorySource | LinkSource;

interface SourceAttributes {
  /** The permission bits, as far as the platform has them. The umask does not apply. */
  readonly mode: number;
  readonly modified: Timestamp;
  /** By default as `modified`. */
  readonly accessed?: Timestamp;
  readonly born?: Timestamp;
  readonly extended?: ReadonlyMap<string, unknown>;
}

export interface FileSource extends SourceAttributes {
  readonly kind: 'file';
  readonly size: number;
  /** If so, runs of zeros take no space in memory either. */
  readonly hasHoles?: boolean;
  /** Called when the file is first opened, unless that empties it. Each fork that has not read it yet calls it. */
  read(): Uint8Array | Failure;
}

export interface DirectorySource extends SourceAttributes {
  readonly kind: 'directory';
  /** Called when a path first reaches the directory. Of names that are one on this file system, the first counts. */
  list(): Iterable<readonly [name: string, source: Source]> | Failure;
}

export interface LinkSource extends SourceAttributes {
  readonly kind: 'link';
  readonly target: string;
  readonly type: LinkType;
}
