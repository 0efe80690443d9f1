import { Failure } from '../../errors/failure';
import { requireInteger } from '../../errors/illegal-argument';
import { FileSystemLoopException } from '../../errors/io-exceptions';
import type { Attributes, DirectoryEntry } from '../../provider/provider';
import type { Face } from '../face';
import { areSameFile } from '../file-key';
import { faceOf, type Path } from '../path';

/** What a walk comes to next. `enter` is a directory whose entries follow, up to its `leave`. */
export type Visit =
  | { readonly type: 'file' | 'enter'; readonly path: Path; readonly attributes: Attributes }
  | { readonly type: 'leave'; readonly path: Path }
  | { readonly type: 'failure'; readonly path: Path; readonly error: Error };

interface Level {
  readonly path: Path;
  readonly attributes: Attributes;
  readonly entries: readonly DirectoryEntry[];
  next: number;
}

/** Goes through a tree depth first, a step at a time. It holds the entries of the directories that it is in. */
export class Walker {
  readonly #face: Face;
  readonly #levels: Level[] = [];
  #start: Path | undefined;
  readonly #maxDepth: number;
  readonly #follows: boolean;

  constructor(start: Path, maxDepth: number, follows: boolean) {
    this.#maxDepth = maxDepth;
    this.#follows = follows;
    this.#face = faceOf(start);
    this.#start = start;
    if (maxDepth !== Infinity) requireInteger('maxDepth', maxDepth, 0);
  }

  next(): Visit | undefined {
    const start = this.#start;
    const levels = this.#levels;
    this.#start = undefined;
    if (start) return this.#visit(start);
    const level = levels.at(-1);
    if (level === undefined) return undefined;
    const entry = level.entries[level.next++];
    if (entry) return this.#visit(level.path.child(entry.name), entry.attributes);
    levels.pop();
    return { type: 'leave', path: level.path };
  }

  /** Forgets the directory that was just entered. It will not be left. */
  skipSubtree(): void {
    this.#levels.pop();
  }

  /** Goes on to leave the present directory. */
  skipSiblings(): void {
    const level = this.#levels.at(-1);
    if (level) level.next = level.entries.length;
  }

  /** @param listed The entry's own attributes, if the listing had them. */
  #visit(path: Path, listed?: Attributes): Visit {
    const attributes = this.#attributesOf(path, listed);
    if (attributes instanceof Failure) return this.#failure(path, attributes, 'stat');
    if (attributes.kind !== 'directory' || this.#levels.length >= this.#maxDepth)
      return { type: 'file', path, attributes };
    if (this.#follows && this.#isWithin(attributes)) {
      return { type: 'failure', path, error: new FileSystemLoopException(path.toString()) };
    }
    const entries = this.#face.provider.list(this.#face.locate(path));
    if (entries instanceof Failure) return this.#failure(path, entries, 'scandir');
    this.#levels.push({ path, attributes, entries, next: 0 });
    return { type: 'enter', path, attributes };
  }

  /** A link that leads nowhere is visited as a link. */
  #attributesOf(path: Path, listed: Attributes | undefined): Attributes | Failure {
    const own = listed ?? this.#face.tryStat(path, false);
    if (own instanceof Failure || own.kind !== 'link' || !this.#follows) return own;
    const target = this.#face.tryStat(path, true);
    return target instanceof Failure ? own : target;
  }

  #failure(path: Path, cause: Failure, syscall: string): Visit {
    return { type: 'failure', path, error: this.#face.error(cause, syscall, path) };
  }

  #isWithin(directory: Attributes): boolean {
    return this.#levels.some((level) => areSameFile(level.attributes, directory));
  }
}
