import type { Path } from '../../nio/path';
import type { FileSystem } from '../file-system';

/** The options with which a file system is opened. Each provider has its own. */
export type FileSystemEnv = Readonly<Record<string, unknown>>;

/** Opens the file systems of one URI scheme. `FileSystems` keeps track of which are open. */
export interface FileSystemProvider {
  /** In lower case, without the colon. */
  readonly scheme: string;
  /**
   * The URI of the file system that `uri` lies in: the same text for all its paths, with no credentials.
   * It throws an `IllegalArgumentException` if `uri` is malformed.
   */
  identify(uri: string): string;
  /** Opens the file system. It is called only if none is open under `identify(uri)`. */
  open(uri: string, env: FileSystemEnv): FileSystem;
  /** Opens a file, such as an archive, as a file system. Returns `null` for a file of another kind. */
  openPath?(path: Path, env: FileSystemEnv): FileSystem | null;
  /** Finds the file system of a URI, for a provider that has some which `open` did not make. */
  find?(uri: string): FileSystem | null;
  /** The path that `uri` names in its file system. By default, the one whose `toUri()` gives it. */
  getPath?(fileSystem: FileSystem, uri: string): Path;
}
