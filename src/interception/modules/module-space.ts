import type { FileSystem } from '../../engine/file-system/file-system';
import type { Target } from '../target';
import { Layers } from './layers';

const spaces = new WeakMap<FileSystem, ModuleSpace>();
const byId = new Map<number, WeakRef<ModuleSpace>>();

/** The modules of one file system. Another one has its own, even at the same paths. */
export class ModuleSpace {
  readonly layers: Layers;
  /** Its CommonJS modules, by path: its part of `require.cache`. */
  readonly required = new Map<string, NodeJS.Module>();
  /** The real modules in a runner's registry that took one of its own as they loaded. */
  readonly #dependents = new Set<unknown>();
  readonly #fileSystem: FileSystem;
  #id: number | undefined;

  /** @param target The last that used it. Hooks of one block share their file system. */
  private constructor(public target: Target) {
    this.#fileSystem = target.fileSystem;
    this.layers = new Layers(target);
  }

  static of(target: Target): ModuleSpace {
    const { fileSystem } = target;
    const space = spaces.get(fileSystem) ?? new ModuleSpace(target);
    spaces.set(fileSystem, space);
    space.target = target;
    return space;
  }

  static withId(id: number): ModuleSpace | undefined {
    return byId.get(id)?.deref();
  }

  /** Tells its modules' URLs from those of other spaces. */
  get id(): number {
    if (this.#id === undefined) byId.set((this.#id = byId.size + 1), new WeakRef(this));
    return this.#id;
  }

  get isOpen(): boolean {
    return this.#fileSystem.isOpen();
  }

  get hasDependents(): boolean {
    return this.#dependents.size > 0;
  }

  isDependent(module: unknown): boolean {
    return this.#dependents.has(module);
  }

  /** @param forget Takes it out of the registry when the test ends, so that the next one loads it anew. */
  addDependent(module: unknown, forget: () => void): void {
    if (this.isDependent(module)) return;
    this.#dependents.add(module);
    this.target.whenEnded(forget);
  }

  /** As a program would read it, so that permissions, faults and traces apply. */
  readSource(file: string): string {
    return this.#fileSystem.fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  }
}
