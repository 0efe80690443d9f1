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
  readonly #fileSystem: FileSystem;
  #id: number | undefined;

  private constructor(readonly target: Target) {
    this.#fileSystem = target.fileSystem;
    this.layers = new Layers(target.fileSystem, target.reach);
  }

  static of(target: Target): ModuleSpace {
    const { fileSystem } = target;
    if (!spaces.has(fileSystem)) spaces.set(fileSystem, new ModuleSpace(target));
    return spaces.get(fileSystem)!;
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

  /** As a program would read it, so that permissions, faults and traces apply. */
  readSource(file: string): string {
    return this.#fileSystem.fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  }
}
