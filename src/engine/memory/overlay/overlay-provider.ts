import type { Buffer } from '../../../runtime/bytes';
import type { Configuration } from '../../config/configuration';
import { Failure } from '../../errors/failure';
import { PathType } from '../../path/path-type';
import type { User } from '../../platform/permissions';
import type { Attributes, ChangeEvent, DirectoryEntry, Outcome, Subscription } from '../../provider/provider';
import { MemoryProvider } from '../memory-provider';
import { MemoryStore } from '../memory-store';
import { capture } from '../snapshots/history';
import type { Tree } from '../tree/tree';
import { Glances } from './glances';

/** Settles its glances whenever its tree is asked for, so no other code needs to know of them. */
class GlancingStore extends MemoryStore {
  /** Set with the tree, by the constructor of `MemoryStore`. */
  declare glances: Glances;

  // @ts-expect-error -- The base class only assigns its field, so an accessor can take its place.
  override get tree(): Tree {
    return this.glances.settle();
  }

  override set tree(tree: Tree) {
    this.glances = new Glances(this, tree);
  }
}

/** An overlay that answers plain reads with `Glances`. Its results are those of a `MemoryProvider` with the same tree. */
export class OverlayProvider extends MemoryProvider {
  override readonly store: GlancingStore;
  #mayGlance = true;

  private constructor({ configuration, platform, store }: MemoryProvider) {
    const state = capture(store);
    super(configuration, platform, state);
    this.store = new GlancingStore(configuration, platform, state, configuration.user);
  }

  /** A fork of the overlay, or the overlay itself if it has rules that `Glances` lacks. */
  static from(overlay: MemoryProvider): MemoryProvider {
    const isPlain = hasPlainRules(overlay.configuration) && overlay.store.tree.translatePath === undefined;
    return isPlain ? new OverlayProvider(overlay) : overlay;
  }

  override stat(path: string, follow: boolean): Attributes | Failure {
    return (this.#mayGlance && this.store.glances.stat(path, follow)) || super.stat(path, follow);
  }

  override access(path: string, wanted: number, follow: boolean): Outcome {
    const found = this.#mayGlance && this.store.glances.stat(path, follow);
    if (!found) return super.access(path, wanted, follow);
    if (found instanceof Failure) return found;
    return this.platform.permissions.allows(this.user, found, wanted) ? undefined : Failure.accessDenied;
  }

  override list(path: string): readonly DirectoryEntry[] | Failure {
    const { glances, openFileCount, maxOpenFiles } = this.store;
    return (this.#mayGlance && openFileCount < maxOpenFiles && glances.list(path)) || super.list(path);
  }

  readWhole(path: string): Buffer | Failure | undefined {
    const { glances, openFileCount, maxOpenFiles } = this.store;
    return this.#mayGlance && openFileCount < maxOpenFiles ? glances.readWhole(path) : undefined;
  }

  override fork(): MemoryProvider {
    return new OverlayProvider(this);
  }

  /** A listener may read in the middle of a change. */
  override watch(path: string, recursive: boolean, listener: (event: ChangeEvent) => void): Subscription | Failure {
    this.#mayGlance = false;
    return super.watch(path, recursive, listener);
  }

  override runAs<T>(user: User, action: () => T): T {
    this.#mayGlance = false;
    return super.runAs(user, action);
  }

  override close(): void {
    this.#mayGlance = false;
    super.close();
  }
}

function hasPlainRules({ platform, pathType, names, directoryOrder }: Configuration): boolean {
  return platform === 'linux' && pathType === PathType.unix() && names.isExact && directoryOrder !== 'shuffled';
}
