import type { Configuration } from '../../config/configuration';
import type { Random } from '../../config/random';
import type { Tree } from '../tree/tree';

/** What a fork or a snapshot takes with it. */
export interface StoreState {
  readonly tree: Tree;
  readonly random: Random;
  readonly umask: number;
  readonly workingDirectory: number;
  /** Where working directories are kept as text: by canonical root, and the current one under `''`. */
  readonly workingPaths: ReadonlyMap<string, string>;
}

/** A file system's files, working directory and umask at one moment. It never changes. Give it to `restore`. */
export class Snapshot {
  readonly #state: StoreState;

  /** @internal */
  constructor(
    /** The configuration of the file system that it was taken from. */
    readonly configuration: Configuration,
    state: StoreState,
  ) {
    this.#state = state;
  }

  /**
   * A copy of its state, which may be changed.
   * @internal
   */
  thaw(): StoreState {
    return { ...this.#state, tree: this.#state.tree.fork(), random: this.#state.random.fork() };
  }
}
