import type { Buffer } from '../../runtime/bytes';
import type { Configuration } from '../config/configuration';
import type { Random } from '../config/random';
import type { Failure } from '../errors/failure';
import type { FileKind, User } from '../platform/permissions';
import type { Platform, SpecialOpening } from '../platform/platform';
import type { Address } from './address';
import type { Timestamp } from './timestamp';

/** The result of an operation that has no value: `undefined` for success. */
export type Outcome = Failure | undefined;

/**
 * The primitives of a store, under both `fs` and `Files`. They are synchronous and mirror system calls: each
 * does one thing, makes its checks in the system's order, and returns a `Failure` instead of throwing.
 *
 * A path is text of the configuration's path type, absolute or relative to the working directory. It is not
 * normalized: `.`, `..` and a trailing separator mean what they mean to a kernel. `follow` says whether a symbolic
 * link at the end of the path is followed.
 */
export interface Provider {
  /** Its path type, roots, name rules and features. */
  readonly configuration: Configuration;
  /** Whose error codes and rules `fs` and `Files` follow. */
  readonly platform: Platform;
  /** The source of temporary names. */
  readonly random: Random;
  /** Who makes the current call. */
  readonly user: User;
  /** False after `close`. */
  readonly isOpen: boolean;
  /** By default `heapfs://name/path`. */
  readonly address?: Address;
  /** The same object for all views of one store. If either of two providers has none, their `random` is compared. */
  readonly storeIdentity?: object;
  /** Whether the store is on a server, which replaces a file whole or not at all. By default as `mayWait`. */
  readonly isRemote?: boolean;
  /** Whether primitives call `waitFor`, so that callback and promise calls do not block on a slow store. */
  readonly mayWait?: boolean;
  /** Whether it cannot be closed, as the real disk cannot. */
  readonly isPermanent?: boolean;
  /** Whether others can change its working directory, so that it must not be remembered. */
  readonly sharesWorkingDirectory?: boolean;
  /** For a store with links: tells rules and traces where a path leads. It must not wait, and no wrapper sees it. */
  readonly linkResolver?: Pick<Provider, 'realPath' | 'readSymbolicLink'>;

  /** The attributes of a file. */
  stat(path: string, follow: boolean): Attributes | Failure;
  /** @param wanted A sum of `READ`, `WRITE` and `EXECUTE`, or 0 to ask only whether the file exists. */
  access(path: string, wanted: number, follow: boolean): Outcome;
  /** Sets attributes. */
  change(path: string, changes: AttributeChanges, follow: boolean): Outcome;
  /** @param mode The permissions of the file if it is created, before the umask. */
  open(path: string, options: OpenOptions, mode: number): OpenFile | Failure;
  /** The entries without `.` and `..`, in the platform's order. Later changes leave the array as it is. */
  list(path: string): readonly DirectoryEntry[] | Failure;

  /** Its parent must exist. `mode` is before the umask. */
  createDirectory(path: string, mode: number): Outcome;
  /** The target is stored as it is, and need not exist. */
  createSymbolicLink(path: string, target: string, type: LinkType): Outcome;
  /** Gives the file at `existing` a further name. */
  createLink(path: string, existing: string): Outcome;
  /** A link's target. */
  readSymbolicLink(path: string): string | Failure;
  /** The absolute path in stored spelling, with no link, `.` or `..` in it, but for a last link that is not followed. */
  realPath(path: string, follow: boolean): string | Failure;
  /** Removes a name that is not a directory. */
  unlink(path: string): Outcome;
  /** Removes an empty directory. */
  removeDirectory(path: string): Outcome;
  /** Atomic, and replaces what is at `to` where the platform allows that. */
  rename(from: string, to: string): Outcome;

  /**
   * Copies a regular file within the store, where that is quicker than reading and writing it. It replaces a file at
   * `to` only if `replace` is set. `Failure.unsupported` has the caller copy the bytes itself.
   */
  copyFile?(from: string, to: string, replace: boolean): Outcome;
  /**
   * A file's bytes, where that is quicker than opening and reading it. `undefined` has the caller do so.
   * @internal
   */
  readWhole?(path: string): Buffer | Failure | undefined;
  /** The file's media type. `undefined` leaves it to the name's extension. */
  contentTypeOf?(path: string): string | undefined;
  /** The charset of the file's text, for a caller who names none. `undefined` means UTF-8. */
  charsetOf?(path: string): string | undefined;
  /** The name of the file store at a root, where each root is a store of its own. */
  storeNameOf?(root: string): string;

  /** The size and use of the store that holds the path. */
  space(path: string): Space | Failure;
  /** Follows the file itself, not its name. The listener runs inside the call that makes the change. */
  watch(path: string, recursive: boolean, listener: (event: ChangeEvent) => void): Subscription | Failure;

  /** @param root Asks for the working directory on that root, where each root has its own. */
  workingDirectory(root?: string): string | Failure;
  /** Sets the working directory. */
  changeDirectory(path: string): Outcome;
  /** Every later operation gives `Failure.closed`. It throws an `IOException` if it cannot store what was written. */
  close(): void;
}

/** What a file is opened for. */
export interface OpenOptions {
  readonly read: boolean;
  readonly write: boolean;
  readonly append: boolean;
  readonly create: boolean;
  /** With `create`: fail if the name exists. */
  readonly exclusive: boolean;
  readonly truncate: boolean;
  /** Fail unless the path names a directory. */
  readonly directory: boolean;
  /** What to do with a symbolic link at the end of the path: open its target, fail, or open the link itself. */
  readonly link: 'follow' | 'refuse' | 'open';
  /** Reading leaves the access time alone. Only the owner may ask for it. */
  readonly keepAccessTime: boolean;
  /** Each write is durable when it returns. */
  readonly synchronous: boolean;
  /** What Node's flags ask for besides, on Windows. A store without Windows's rules can ignore it. */
  readonly special?: SpecialOpening | undefined;
}

/** Options with everything off but those given. */
export function openOptions(chosen: Partial<OpenOptions>): OpenOptions {
  return {
    read: chosen.read ?? false,
    write: chosen.write ?? false,
    append: chosen.append ?? false,
    create: chosen.create ?? false,
    exclusive: chosen.exclusive ?? false,
    truncate: chosen.truncate ?? false,
    directory: chosen.directory ?? false,
    link: chosen.link ?? 'follow',
    keepAccessTime: chosen.keepAccessTime ?? false,
    synchronous: chosen.synchronous ?? false,
    special: chosen.special,
  };
}

/** An open file or directory. It outlives the file's names. After `close`, every method gives `Failure.notOpen`. */
export interface OpenFile {
  /** Where a read or write without a position happens. It may be set, also beyond the end. */
  position: number;
  /** Returns how many bytes it read, which is 0 at the end. `null` reads at `position` and advances it. */
  read(target: Uint8Array, position: number | null): number | Failure;
  /** Returns how many bytes it wrote, which may be fewer than all. `null` writes at `position` and advances it. */
  write(source: Uint8Array, position: number | null): number | Failure;
  /** Sets the size. Growing leaves a hole. */
  truncate(size: number): Outcome;
  /** The file's present attributes. */
  stat(): Attributes | Failure;
  /** Sets attributes. */
  change(changes: AttributeChanges): Outcome;
  /** The entries of an open directory. */
  list(): readonly DirectoryEntry[] | Failure;
  /** Makes what was written durable. */
  sync(): Outcome;
  /** The file is closed even if this fails. */
  close(): Outcome;
  /** Closes without storing what was written, on a store that does so at close. For a write that was cut short. */
  abandon?(): Outcome;
}

/** Closes a file after a failure, so that a store that commits on close keeps its old content. */
export function abandon(file: OpenFile): Outcome {
  return file.abandon ? file.abandon() : file.close();
}

/** What a symbolic link is made for, which matters only on Windows. */
export type LinkType = 'file' | 'dir' | 'junction';

/** A name in a directory. */
export interface DirectoryEntry {
  readonly name: string;
  readonly kind: FileKind;
  /** Of the entry itself, from a store whose listings have them anyway. */
  readonly attributes?: Attributes;
}

/** What `stat` tells of a file. */
export interface Attributes {
  readonly kind: FileKind;
  /** With `inode`, identifies the file within its file system. */
  readonly device: number;
  readonly inode: number;
  /** For a device, `rdev`. By default that of Linux's null device. */
  readonly deviceType?: number;
  /** The twelve permission bits, without the file type. */
  readonly mode: number;
  readonly links: number;
  readonly uid: number;
  readonly gid: number;
  readonly size: number;
  /** The bytes that the file takes on the disk. */
  readonly allocated: number;
  readonly accessed: Timestamp;
  readonly modified: Timestamp;
  /** When the content or any attribute last changed. */
  readonly changed: Timestamp;
  readonly born: Timestamp;
  /** The names of its alternate data streams, if it has any. */
  readonly streams?: readonly string[] | undefined;
  /** Attributes that `stat` has no field for, by name. The values are never mutated. */
  readonly extended: ReadonlyMap<string, unknown> | undefined;
}

/** What is absent stays as it is. A change applies whole or not at all. */
export interface AttributeChanges {
  readonly mode?: number;
  readonly owner?: { readonly uid?: number; readonly gid?: number };
  readonly accessed?: Timestamp;
  readonly modified?: Timestamp;
  readonly born?: Timestamp;
  /** Sets each of these. A value of `undefined` removes the attribute. */
  readonly extended?: ReadonlyMap<string, unknown>;
}

/** Sizes are in bytes. */
export interface Space {
  readonly blockSize: number;
  readonly total: number;
  readonly free: number;
  /** How many files, directories and links exist. */
  readonly files: number;
}

/** What happened, in the terms and the order of Linux's inotify. */
export interface ChangeEvent {
  readonly type: 'created' | 'deleted' | 'movedFrom' | 'movedTo' | 'modified' | 'attributes';
  /** The path from the watched directory, or `undefined` for the watched file or directory itself. */
  readonly name: string | undefined;
  readonly isDirectory: boolean;
  /** For `modified`: a write that left the size as it was. */
  readonly isInPlace?: boolean;
}

/** A watch that is under way. */
export interface Subscription {
  /** True if the store has ended it without an event, as a `restore` that removes the file does. */
  readonly hasEnded?: boolean;
  /** Has the watched directory count as open until `close`, which on Windows pins the directories above it. */
  holdOpen?(): void;
  close(): void;
}
