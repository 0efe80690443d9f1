import { Scope } from './scope';

/** The scopes of one test file, by the runner's own objects for its `describe` blocks. */
export class ScopeTree<Block extends object> {
  readonly root = new Scope();
  readonly #scopes = new WeakMap<Block, Scope>();

  /** @param parentOf Gives nothing for a block at the top of the file. */
  constructor(private readonly parentOf: (block: Block) => Block | undefined) {}

  /** Without a block, the scope of the whole file. */
  of(block: Block | undefined): Scope {
    if (block === undefined) return this.root;
    let scope = this.#scopes.get(block);
    if (scope === undefined) this.#scopes.set(block, (scope = new Scope(this.of(this.parentOf(block)))));
    return scope;
  }
}
