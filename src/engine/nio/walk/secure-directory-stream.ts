import { illegalArgument } from '../../errors/illegal-argument';
import { newView, type FileAttributeViews } from '../attributes/attribute-views';
import { newByteChannel, type ChannelOptions } from '../channels/file-channel';
import type { SeekableByteChannel } from '../channels/seekable-byte-channel';
import type { LinkOption } from '../constants';
import type { Face } from '../face';
import { isSymbolicLink } from '../operations/facts';
import { moveAtomically } from '../operations/move';
import { followsLinks } from '../options';
import { faceOf, ownPath, type Path } from '../path';
import type { LazyStream } from '../streams/lazy-stream';
import { DirectoryStream, entriesOf } from './directory-stream';
import { PinnedDirectory } from './pinned-directory';

/** A directory stream with operations whose relative paths start at its directory, even after that is moved. */
export class SecureDirectoryStream extends DirectoryStream {
  readonly #face: Face;
  readonly #directory: PinnedDirectory;
  readonly #shown: Path;

  /**
   * @param shown The path that the entries are resolved against.
   * @internal
   */
  constructor(entries: LazyStream<Path>, directory: Path, shown: Path) {
    super(faceOf(directory), entries);
    this.#face = faceOf(directory);
    this.#directory = new PinnedDirectory(directory);
    this.#shown = shown;
  }

  /** Opens a further directory. With `NOFOLLOW_LINKS`, a symbolic link is refused. */
  newDirectoryStream(path: Path | string, ...options: LinkOption[]): SecureDirectoryStream {
    const directory = this.#resolve(path);
    const shown = this.#shown.resolve(path);
    if (!followsLinks(options) && isSymbolicLink(directory)) throw this.#face.error('linkLoop', 'open', shown);
    return new SecureDirectoryStream(entriesOf(directory, undefined, shown), directory, shown);
  }

  /** As `Files.newByteChannel`. */
  newByteChannel(path: Path | string, ...options: ChannelOptions): SeekableByteChannel {
    return newByteChannel(this.#resolve(path), ...options);
  }

  /** Deletes anything but a directory. */
  deleteFile(path: Path | string): void {
    const face = this.#face;
    face.check(face.provider.unlink(face.locate(this.#resolve(path))), 'unlink', path);
  }

  /** Deletes an empty directory. */
  deleteDirectory(path: Path | string): void {
    const face = this.#face;
    face.check(face.provider.removeDirectory(face.locate(this.#resolve(path))), 'rmdir', path);
  }

  /** Moves a file to a path of another stream, as `ATOMIC_MOVE` does. */
  move(source: Path | string, targetDirectory: SecureDirectoryStream, target: Path | string): void {
    if (!(targetDirectory instanceof SecureDirectoryStream)) {
      throw illegalArgument('targetDirectory', 'a SecureDirectoryStream', targetDirectory);
    }
    moveAtomically(this.#resolve(source), targetDirectory.#resolve(target));
  }

  /** A view of the directory's own attributes, or `null` if the file system lacks that view. */
  getFileAttributeView<Name extends keyof FileAttributeViews>(view: Name): FileAttributeViews[Name] | null;
  /** As `Files.getFileAttributeView`. The view works while the stream is open. */
  getFileAttributeView<Name extends keyof FileAttributeViews>(
    path: Path | string,
    view: Name,
    ...options: LinkOption[]
  ): FileAttributeViews[Name] | null;
  getFileAttributeView(first: Path | string, view?: string, ...options: LinkOption[]): unknown {
    const path = ownPath(this.#face, view === undefined ? '' : first);
    return newView(this.#face, view ?? first, () => this.#resolve(path), options);
  }

  #resolve(path: Path | string): Path {
    this.requireOpen();
    const given = ownPath(this.#face, path);
    return given.isAbsolute() ? given : this.#directory.locate().resolve(given);
  }
}
