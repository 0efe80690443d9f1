import type { Failure } from '../../engine/errors/failure';
import type { OpenOptions, Outcome } from '../../engine/provider/provider';

/** The bytes of one open file. Its caller keeps the position and the size, and has checked the open mode. */
export interface Content {
  /** Fills `target`, which is not empty and does not reach beyond the end. */
  read(target: Uint8Array, position: number): Outcome;
  /** Copies all of `source`. A gap before `position` reads as zeros. */
  write(source: Uint8Array, position: number): Outcome;
  /** Cuts the content off at `size`, or fills it up with zeros. */
  resize(size: number): Outcome;
  /** Puts the content into the store, and creates the file if it is new. */
  save(): Outcome;
  /** The last call. What has not been saved is given up. */
  release?(): void;
}

/** The file that a `Content` is opened for. */
export interface ContentRequest {
  /** It follows the file through renames, so read it anew each time. */
  readonly path: string;
  /** How many of the stored bytes the content starts with: none if the file is new, or is emptied by opening. */
  readonly initialSize: number;
  readonly options: OpenOptions;
}

/** How a store reads and writes whole files. */
export interface WholeFiles {
  /** The bytes are not changed, and are not handed to a caller. */
  load(path: string): Uint8Array | Failure;
  /** The store may keep `bytes`. */
  save(path: string, bytes: Uint8Array): Outcome;
}
