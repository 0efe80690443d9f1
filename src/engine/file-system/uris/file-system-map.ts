import { FileSystemAlreadyExistsException, FileSystemNotFoundException } from '../../errors/registry-exceptions';
import type { FileSystem } from '../file-system';

/**
 * Open file systems by URI. A file system leaves the map when it is closed. URIs are compared as text and
 * show in errors, so give each in one spelling, and without credentials.
 */
export class FileSystemMap {
  readonly #fileSystems = new Map<string, FileSystem>();

  /** Adds what `create` returns, or nothing if it throws. For a URI that is taken, it is not even called. */
  add(uri: string, create: () => FileSystem): FileSystem {
    this.#requireFree(uri);
    const fileSystem = create();
    try {
      // `create` may itself have opened file systems.
      this.#requireFree(uri);
    } catch (error) {
      fileSystem.close();
      throw error;
    }
    this.#fileSystems.set(uri, fileSystem);
    fileSystem.whenClosed(() => {
      if (this.#fileSystems.get(uri) === fileSystem) this.#fileSystems.delete(uri);
    });
    return fileSystem;
  }

  /** The file system at `uri`, which is created and added if there is none. */
  addIfAbsent(uri: string, create: () => FileSystem): FileSystem {
    return this.find(uri) ?? this.add(uri, create);
  }

  /** The file system at `uri`, or `null`. */
  find(uri: string): FileSystem | null {
    const fileSystem = this.#fileSystems.get(uri);
    return fileSystem?.isOpen() ? fileSystem : null;
  }

  /** As `find`, but throws a `FileSystemNotFoundException` if there is none. */
  get(uri: string): FileSystem {
    const fileSystem = this.find(uri);
    if (fileSystem) return fileSystem;
    throw new FileSystemNotFoundException(`No file system is open at ${uri}. FileSystems.newFileSystem() opens one.`);
  }

  /** Takes the file system at `uri` out and leaves it open. Returns it, or `null` if there was none. */
  remove(uri: string): FileSystem | null {
    const fileSystem = this.find(uri);
    this.#fileSystems.delete(uri);
    return fileSystem;
  }

  /** The URIs that are taken. */
  list(): string[] {
    return [...this.#fileSystems.keys()].filter((uri) => this.find(uri));
  }

  #requireFree(uri: string): void {
    if (!this.find(uri)) return;
    throw new FileSystemAlreadyExistsException(
      `A file system is already open at ${uri}. Close it first, or get it with FileSystems.getFileSystem().`,
    );
  }
}
