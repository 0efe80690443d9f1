import type { Buffer } from '../../../runtime/bytes';
import type { Configuration } from '../../config/configuration';
import { Failure } from '../../errors/failure';
import { PathType } from '../../path/path-type';
import type { User } from '../../platform/permissions';
import type { Attributes, ChangeEvent, DirectoryEntry, Outcome, Subscription } from '../../provider/provider';
import { MemoryProvider } from '../memory-provider';
import { capture } from '../snapshots/history';
import type { Tree } from '../tree/tree';
import { Glances } from './glances';

/** An overlay that answers plain reads with `Glances`. Its results are those of a `MemoryProvider` with the same tree. */
export class OverlayProvider extends MemoryProvider {
  #tree: Tree;
  #glances: Glances | undefined = undefined;
  #mayGlance = true;

  private constructor(original: MemoryProvider) {
    super(original.configuration, original.platform, capture(original.store));
    this.#tree = this.store.tree;
    // So whatever else uses the tree finds it complete.
    Object.defineProperty(this.store, 'tree', {
      get: () => (this.#glances === undefined ? this.#tree : this.#settle()),
      set: (tree: Tree) => {
        this.#settle();
        this.#tree = tree;
      },
    });
  }

  /** A fork of the overlay, or the overlay itself if it has rules that `Glances` lacks. */
  static from(overlay: MemoryProvider): MemoryProvider {
    const isPlain = hasPlainRules(overlay.configuration) && overlay.store.tree.translatePath === undefined;
    return isPlain ? new OverlayProvider(overlay) : overlay;
  }

  override stat(path: string, follow: boolean): Attributes | Failure {
    return (this.#glances ?? this.#start())?.stat(path, follow) ?? super.stat(path, follow);
  }

  override access(path: string, wanted: number, follow: boolean): Outcome {
    const found = (this.#glances ?? this.#start())?.stat(path, follow);
    if (found === undefined) return super.access(path, wanted, follow);
    if (found instanceof Failure) return found;
    return this.platform.permissions.allows(this.user, found, wanted) ? undefined : Failure.accessDenied;
  }

  override list(path: string): readonly DirectoryEntry[] | Failure {
    return this.#toOpen()?.list(path) ?? super.list(path);
  }

  readWhole(path: string): Buffer | Failure | undefined {
    return this.#toOpen()?.readWhole(path);
  }

  override fork(): MemoryProvider {
    return new OverlayProvider(this);
  }

  /** A listener may read in the middle of a change. */
  override watch(path: string, recursive: boolean, listener: (event: ChangeEvent) => void): Subscription | Failure {
    this.#stop();
    return super.watch(path, recursive, listener);
  }

  override runAs<T>(user: User, action: () => T): T {
    this.#stop();
    return super.runAs(user, action);
  }

  override close(): void {
    this.#stop();
    super.close();
  }

  /** For a call that takes a descriptor while it runs. */
  #toOpen(): Glances | undefined {
    return this.store.openFileCount < this.store.maxOpenFiles ? (this.#glances ?? this.#start()) : undefined;
  }

  #start(): Glances | undefined {
    return this.#mayGlance ? (this.#glances = new Glances(this.store, this.#tree)) : undefined;
  }

  #settle(): Tree {
    const glances = this.#glances;
    this.#glances = undefined;
    glances?.settle();
    return this.#tree;
  }

  #stop(): void {
    this.#settle();
    this.#mayGlance = false;
  }
}

function hasPlainRules({ platform, pathType, names, directoryOrder }: Configuration): boolean {
  return platform === 'linux' && pathType === PathType.unix() && names.isExact && directoryOrder !== 'shuffled';
}
