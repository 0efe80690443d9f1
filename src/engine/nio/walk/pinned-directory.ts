import { Failure } from '../../errors/failure';
import { FileSystemException } from '../../errors/io-exceptions';
import type { Attributes } from '../../provider/provider';
import type { Face } from '../face';
import { areSameFile } from '../file-key';
import { faceOf, type Path } from '../path';

/** How many directories are searched for one that has moved. */
const MAX_SEARCHED = 100_000;

/** A directory, wherever it is moved. Primitives take only paths, so after a move it is looked for by its file key. */
export class PinnedDirectory {
  readonly #face: Face;
  readonly #identity: Attributes;
  #place: Path;

  constructor(directory: Path) {
    this.#face = faceOf(directory);
    this.#identity = this.#face.stat(directory, true);
    this.#place = directory.toAbsolutePath();
  }

  /** Where it is now. */
  locate(): Path {
    return this.#isAt(this.#place) ? this.#place : (this.#place = this.#search());
  }

  #isAt(path: Path): boolean {
    const found = this.#face.tryStat(path, true);
    return !(found instanceof Failure) && areSameFile(found, this.#identity);
  }

  /** Looks below each of its former ancestors in turn, the nearest first, since most moves are short. */
  #search(): Path {
    const face = this.#face;
    const place = this.#place;
    const seen = new Set<string>();
    for (let ancestor = place.getParent(); ancestor !== null; ancestor = ancestor.getParent()) {
      const real = face.provider.realPath(face.locate(ancestor), true);
      const queue = real instanceof Failure ? [] : [face.adopt(real)];
      for (const directory of queue) {
        if (seen.has(directory.toString())) continue;
        if (this.#isAt(directory)) return directory;
        if (seen.add(directory.toString()).size > MAX_SEARCHED) {
          const reason = `It has moved, and is not among the ${MAX_SEARCHED} nearest directories`;
          throw new FileSystemException(place.toString(), null, reason);
        }
        const entries = face.provider.list(face.locate(directory));
        if (entries instanceof Failure) continue;
        for (const { kind, name } of entries) if (kind === 'directory') queue.push(directory.child(name));
      }
    }
    throw face.error('notFound', 'open', place);
  }
}
