import { ClosedDirectoryStreamException, IllegalStateException } from '../../errors/exceptions';
import type { Face } from '../face';
import { faceOf, Path } from '../path';
import { END, LazyStream } from '../streams/lazy-stream';

/** Says whether a directory stream gives an entry. */
export type DirectoryFilter = (entry: Path) => boolean;

/** The entries that a directory had when it was opened. It can be iterated once. */
export class DirectoryStream implements Iterable<Path>, Disposable {
  readonly #face: Face;
  readonly #entries: LazyStream<Path>;
  #isOpen = true;
  #isTaken = false;

  /** @internal */
  constructor(face: Face, entries: LazyStream<Path>) {
    this.#face = face;
    this.#entries = entries;
  }

  /** Ends the iteration. Closing twice is harmless. */
  close(): void {
    this.#isOpen = false;
    this.#entries.close();
  }

  [Symbol.iterator](): Iterator<Path> {
    this.requireOpen();
    if (this.#isTaken) throw new IllegalStateException('A directory stream can be iterated only once.');
    this.#isTaken = true;
    return this.#entries;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  requireOpen(): void {
    if (this.#isOpen && this.#face.provider.isOpen) return;
    throw new ClosedDirectoryStreamException('The directory stream is closed.');
  }
}

/**
 * @param shown The path that the entries are resolved against.
 * @internal
 */
export function entriesOf(directory: Path, filter?: DirectoryFilter, shown = directory): LazyStream<Path> {
  const face = faceOf(directory);
  const entries = face.check(face.provider.list(face.locate(directory)), 'scandir', shown);
  const prefix = face.pathType.childOf(shown.toString(), '');
  let next = 0;
  const paths = new LazyStream(() => (next < entries.length ? new Path(face, prefix + entries[next++]!.name) : END));
  return filter ? paths.filter(filter) : paths;
}
