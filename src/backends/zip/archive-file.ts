import type { Buffer } from 'node:buffer';
import type { Bytes } from './format/records';

/** The open file that holds an archive, in whatever store. Its methods throw Java's errors. */
export interface ArchiveFile extends Bytes {
  /** Its path, for messages. */
  readonly name: string;
  readonly uri: string;
  readonly owner: { readonly id: number; readonly name: string };
  readonly group: { readonly id: number; readonly name: string };
  /** The clock of its file system. */
  readonly clock: () => number;
  /** Why `replace` would fail, if that is known. */
  whyNotReplaceable(): string | undefined;
  /** Gives the file what `produce` writes, or leaves it as it is and throws. It can be read until `produce` returns. */
  replace(produce: (write: (bytes: Buffer) => void) => void): void;
  /** Lets go of the file. A later `read` or `replace` opens it again, by its path. */
  close(): void;
}
