import type { Failure } from '../errors/failure';
import type { FsConstants } from './constants';
import type { ErrorCode, ErrorCodes } from './error-codes';
import type { NodePaths } from './node-paths';
import type { Permissions, User } from './permissions';
import type { Portability } from './portability';
import type { Watching } from './watching';

/** As `process.platform` spells it. */
export type PlatformName = 'linux' | 'darwin' | 'win32';

/** Everything that one operating system does differently from another. The core asks; it never branches on `name`. */
export interface Platform {
  readonly name: PlatformName;
  readonly errors: ErrorCodes;
  readonly constants: FsConstants;
  readonly permissions: Permissions;
  readonly limits: Limits;
  readonly rules: Rules;
  readonly presentation: Presentation;
  readonly paths: NodePaths;
  readonly libuv: LibuvRules;
  readonly watching: Watching;
  readonly environment: Environment;
  readonly portability: Portability;
}

export interface Limits {
  /** Why no file can have this name, if none can. A look-up does not ask about plain names: see `isPlainUnit`. */
  checkName(name: string): Failure | undefined;
  isPathTooLong(path: string): boolean;
  /** The longest path that `chdir` takes, where that has a limit of its own. */
  readonly workingDirectoryLength: number;
  /** How many symbolic links one look-up may follow. */
  readonly linkHops: number;
  /** How many of those hops a link with an absolute target uses up. */
  readonly absoluteLinkCost: number;
  readonly hardLinks: number;
  readonly fileSize: number;
}

/** What a program asks for when it opens a directory. */
export interface OpenIntent {
  readonly write: boolean;
  readonly create: boolean;
  readonly truncate: boolean;
}

/** The ways to open a file that only Windows has. */
export interface SpecialOpening {
  /** The system refuses these flags together. */
  readonly isInvalid?: boolean;
  /** A file that is there is made anew, and not just emptied. */
  readonly overwrites?: boolean;
  /** Nobody else can open, rename or delete the file until it is closed. */
  readonly sharesNothing?: boolean;
  /** The file is deleted when it is closed. */
  readonly isTemporary?: boolean;
  /** It is mapped into memory, so it can be truncated even if it is opened for appending. */
  readonly isMapped?: boolean;
}

export interface Rules {
  /** Whether `link/` means that one link's target even for calls that make, move or remove a name. */
  readonly trailingSeparatorAlwaysFollows: boolean;
  /** Whether creating a file at `name/` is refused before the name is looked up. */
  readonly trailingSeparatorForbidsCreation: boolean;
  opensDirectory(intent: OpenIntent): boolean;
  /** Whether exclusive creation at a dangling link creates the link's target. */
  readonly exclusiveCreationFollowsLink: boolean;
  /** Whether a write at a given position still goes to the end of a file opened for appending. */
  readonly appendOverridesPosition: boolean;
  readonly truncatesWhileAppending: boolean;
  readonly syncsWithoutWriteAccess: boolean;
  readonly setsTimesWithoutWriteAccess: boolean;
  /** Whether a file that is overwritten takes the new mode, and a hidden or system file refuses to be overwritten. */
  readonly overwritingSetsAttributes: boolean;
  /** Whether a hard link to a symbolic link is made to its target. */
  readonly hardLinkFollowsLink: boolean;
  /** Whether a check of access looks at a link's target. */
  readonly accessFollowsLink: boolean;
  /** Whether a change of mode goes to a link's target. */
  readonly chmodFollowsLink: boolean;
  /** Whether a link is made for either a file or a directory, and works only as that. */
  readonly linksHaveTypes: boolean;
  /** Whether it takes a privilege to create a link other than a junction. */
  readonly linksNeedPrivilege: boolean;
  /** Whether a rename may replace anything but a directory or a read-only file, rather than only its own kind. */
  readonly renameReplacesFilesOnly: boolean;
  /** Whether every directory in a rename must be writable, and not only one that gets another parent. */
  readonly renameWritesDirectories: boolean;
  /** Whether a rename from one spelling of a name to the same spelling stores that spelling. */
  readonly renameAlwaysRespells: boolean;
  /**
   * Whether an open file cannot be replaced, nor its directories renamed, nor a working directory removed, and
   * whether a program can keep others from a file that it has open.
   */
  readonly useLocksNames: boolean;
  /** Whether the working directory is remembered as it was spelt, once for each root. */
  readonly keepsWorkingDirectoryAsText: boolean;
  /** Whether a modification time before the birth time pulls the birth time back. */
  readonly birthPrecedesModification: boolean;
  /** For how many milliseconds a file that takes a freed name gets the birth time of the file that had it. */
  readonly birthTimeMemory: number;
  /** Whether a long name also has a short one, such as `PROGRA~1`. */
  readonly hasShortNames: boolean;
  /** What parts a file's name from the name of one of its alternate data streams, where there are such. */
  readonly streamSeparator: string | undefined;
}

/** How files look in listings and in `stat`. */
export interface Presentation {
  compareNames(this: void, a: string, b: string): number;
  directorySize(entries: number): number;
  directoryLinks(entries: number, subdirectories: number): number;
  /** The step of stored times, in nanoseconds. */
  readonly timeResolution: number;
  /** The earliest and the latest time that can be stored, in seconds since 1970. Others become the nearer one. */
  readonly timeRange: readonly [number, number];
  /** `type` in `statfs`. */
  readonly fileSystemType: number;
  /** Whether `statfs` has `files` and `ffree`. */
  readonly countsInodes: boolean;
}

/** Where libuv and Node build one call out of different system calls. */
export interface LibuvRules {
  /** Whether to follow the libuv of the running Node, rather than the newest. */
  readonly followsRunningVersion: boolean;
  /** Whether one system call copies a file, with its modification time. Else it is opened, emptied and written. */
  readonly copiesInOneCall: boolean;
  /** Whether the C library finds a real path by reading links name by name, rather than by asking the system. */
  readonly resolvesNameByName: boolean;
  /** Whether changing an owner succeeds without even looking for the file. */
  readonly ignoresOwnerChanges: boolean;
  /** Whether a native `rmSync` goes on past a subdirectory that it cannot remove, and so fails on the one above. */
  readonly skipsStuckDirectories?: boolean;
  /** The nanoseconds that `utimes` passes on for a time, where it does not simply cut the fraction. */
  readonly convertTime?: (seconds: number) => bigint;
  /** The code for a path on a root that is not there, where that is not ENOENT. */
  readonly codeOfMissingRoot?: (root: string) => ErrorCode | undefined;
  /** Whether `fs.Stats` gets the seconds of a time in 32 bits without a sign. */
  readonly wrapsTimes?: boolean;
  /** The null device's `rdev`, where libuv makes up its status, with no inode and no times. */
  readonly nullDeviceType?: number;
  /** Reads the numeric flags of `open` that `fs.constants` does not explain. */
  readonly readOpenFlags?: (flags: number) => SpecialOpening;
}

/** What `node:os` reports on a usual installation. */
export interface Environment {
  readonly lineEnding: string;
  readonly nullDevice: string;
  temporaryDirectory(user: User): string;
  /** Its mode, where all users share it. */
  readonly sharedTemporaryMode?: number;
  homeDirectory(user: User): string;
  /** The directories of the root that are links to those of the same names in another one. */
  readonly systemLinks?: { readonly into: string; readonly modes: Readonly<Record<string, number>> };
  /** What the system keeps for itself at the root of its drive. */
  readonly lockedAtRoot?: { readonly files: readonly string[]; readonly directories: readonly string[] };
  /** The bits that `process.umask` keeps. */
  readonly umaskBits: number;
}
