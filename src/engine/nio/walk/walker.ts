import { Failure } from '../../errors/failure';
import { requireInteger } from '../../errors/illegal-argument';
import { FileSystemLoopException } from '../../errors/io-exceptions';
import type { Attributes, DirectoryEntry } from '../../provider/provider';
import { FileVisitOption } from '../constants';
import { areSameFile } from '../file-key';
import { checkOptions } from '../options';
import { faceOf, type Path } from '../path';

interface Place {
  readonly path: Path;
  /** The visit that entered its directory. The start has none. */
  readonly parent: Entering | undefined;
  /** Which of that directory's entries it is. */
  readonly index: number;
}

interface Entering extends Place {
  readonly type: 'enter';
  readonly attributes: Attributes;
  readonly entries: readonly DirectoryEntry[];
  readonly depth: number;
}

/** A stop on a walk. It knows its place in the tree, so the next one can be worked out from it alone. */
export type Visit =
  | Entering
  | (Place & { readonly type: 'file'; readonly attributes: Attributes })
  | (Place & { readonly type: 'leave' })
  | (Place & { readonly type: 'failure'; readonly error: Error });

/** The order of a depth-first walk. It keeps no state: a caller skips by choosing which visit to go on from. */
export class Walker {
  readonly #maxDepth: number;
  readonly #follows: boolean;

  constructor(maxDepth: number, options: readonly unknown[]) {
    checkOptions(options, Object.values(FileVisitOption));
    this.#maxDepth = maxDepth === Infinity ? maxDepth : requireInteger('maxDepth', maxDepth, 0);
    this.#follows = options.length > 0;
  }

  first(start: Path): Visit {
    return this.#visit(start, undefined, 0);
  }

  next(visit: Visit): Visit | undefined {
    return visit.type === 'enter' ? this.#entryOf(visit, 0) : this.past(visit);
  }

  /** What follows once all that is in the visited file is passed over. */
  past({ parent, index }: Visit): Visit | undefined {
    return parent && this.#entryOf(parent, index + 1);
  }

  /** What follows once the rest of the visited file's directory is passed over. */
  out({ parent }: Visit): Visit | undefined {
    return parent && this.#entryOf(parent, Infinity);
  }

  #entryOf(directory: Entering, index: number): Visit {
    const { path, parent, entries } = directory;
    if (index >= entries.length) return { type: 'leave', path, parent, index: directory.index };
    return this.#visit(path.child(entries[index]!.name), directory, index);
  }

  #visit(path: Path, parent: Entering | undefined, index: number): Visit {
    const face = faceOf(path);
    const depth = parent ? parent.depth + 1 : 0;
    let attributes = parent?.entries[index]?.attributes ?? face.tryStat(path, false);
    if (attributes instanceof Failure)
      return { type: 'failure', path, parent, index, error: face.error(attributes, 'stat', path) };
    // A link that leads nowhere is visited as a link.
    const target = this.#follows && attributes.kind === 'link' && face.tryStat(path, true);
    if (target && !(target instanceof Failure)) attributes = target;
    if (attributes.kind !== 'directory' || depth >= this.#maxDepth)
      return { type: 'file', path, parent, index, attributes };

    let ancestor = this.#follows ? parent : undefined;
    while (ancestor && !areSameFile(ancestor.attributes, attributes)) ancestor = ancestor.parent;
    if (ancestor) return { type: 'failure', path, parent, index, error: new FileSystemLoopException(path.toString()) };
    const entries = face.provider.list(face.locate(path));
    if (entries instanceof Failure)
      return { type: 'failure', path, parent, index, error: face.error(entries, 'scandir', path) };
    return { type: 'enter', path, parent, index, attributes, entries, depth };
  }
}
