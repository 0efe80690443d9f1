import type { Buffer } from 'node:buffer';
import { isUntouched } from '../../backends/host/overlay';
import { realSystem } from '../../backends/host/real-system';
import { FileSystem } from '../../engine/file-system/file-system';
import { mayBeChanged } from '../../engine/memory/overlay/known-changes';
import type { PathModule } from '../../engine/platform/node-paths';
import { isProjectPath } from '../project-paths';
import type { Reach, Target, Unobserved } from '../target';

export type Kind = 'file' | 'directory';

/** What a resolver looks at. The paths are absolute, and in the form of the test's platform. */
export interface Entries {
  kindOf(path: string): Kind | undefined;
  read(path: string): Buffer;
}

/** The members of a package.json that decide how modules load. */
export interface Manifest {
  readonly name?: unknown;
  readonly type?: unknown;
}

const UNLESS_MISSING = { throwIfNoEntry: false } as const;
/** How Node spells a Windows path that it took from a file URL on another system. */
const SLASH_BEFORE_DRIVE = /^\/(?=[a-z]:)/i;

const realPaths = new Map<string, string>();

/** A test's files over the project's real ones, as a loader sees them. Looking meets no fault and shows in no trace. */
export class Layers implements Entries {
  readonly path: PathModule;
  readonly #unobserved: Unobserved;
  readonly #memory: FileSystem['fs'];
  readonly #reach: Reach;
  readonly #root: string;

  /** The real disk alone. */
  readonly real: Entries = {
    kindOf: (path) => kindIn(realSystem().fs, this.toHost(path)),
    read: (path) => realSystem().fs.readFileSync(this.toHost(path)),
  };

  constructor({ fileSystem, reach, unobserved: elsewhere }: Target) {
    this.#unobserved = elsewhere ?? unobservedOf(fileSystem);
    const unobserved = this.#unobserved.fileSystem;
    this.path = unobserved.path;
    this.#memory = unobserved.fs;
    this.#reach = reach;
    this.#root = this.path.parse(unobserved.cwd()).root;
  }

  /** For an absolute path of the host or of the test's platform. */
  toShown(path: string): string {
    if (this.path.sep === '\\') return this.path.resolve(path.replace(SLASH_BEFORE_DRIVE, ''));
    return realSystem().path.sep === '/' ? path : path.replace(/^[a-z]:/i, '').replaceAll('\\', '/');
  }

  toHost(path: string): string {
    const host = realSystem().path;
    if (this.path.sep === host.sep) return path;
    if (host.sep === '\\') return host.resolve(realSystem().cwd(), path);
    const isOnFirstDrive = path.toUpperCase().startsWith(this.#root.toUpperCase());
    return `/${isOnFirstDrive ? path.slice(this.#root.length) : path}`.replaceAll('\\', '/');
  }

  /**
   * A quick test that comes before `decides`: if it is false, the real disk answers for the path.
   * @param isDeep For a directory, whether all below it counts, and not only which names it has.
   */
  mayDecide(path: string, isDeep = false): boolean {
    return this.#reach.overlay ? this.#unobserved.mayBeChanged(path, isDeep) : this.#memory.existsSync(path);
  }

  /** The same for all that is at or below a path, also behind a real link such as that to a workspace's package. */
  mayDecideBelow(path: string): boolean {
    if (this.mayDecide(path, true)) return true;
    return this.#reach.overlay && this.mayDecide(this.toShown(behindLinks(this.toHost(path))), true);
  }

  /** Whether memory answers for this path: it has something there, or hides what the real disk has. */
  decides(path: string): boolean {
    const { overlay, passThrough } = this.#reach;
    if (overlay && (!this.mayDecideBelow(path) || this.#unobserved.isUntouched(path))) return false;
    const isInMemory = this.#memory.existsSync(path) || (overlay && this.real.kindOf(path) !== undefined);
    return isInMemory && !passThrough?.covers(this.toHost(path));
  }

  kindOf(path: string): Kind | undefined {
    if (this.decides(path)) return kindIn(this.#memory, path);
    // What the machine happens to have at /work is none of the test's business.
    return this.#reach.overlay || isProjectPath(this.toHost(path)) ? this.real.kindOf(path) : undefined;
  }

  read(path: string): Buffer {
    return this.decides(path) ? this.#memory.readFileSync(path) : this.real.read(path);
  }

  /** Where the links in memory lead. */
  realPathOf(path: string): string {
    return this.decides(path) ? this.#memory.realpathSync(path) : path;
  }

  /** Whether this is a file of the test's own: the real disk has nothing there, or something else. */
  isOwn(path: string): boolean {
    if (!this.decides(path) || kindIn(this.#memory, path) !== 'file') return false;
    try {
      return this.real.kindOf(path) !== 'file' || !this.real.read(path).equals(this.#memory.readFileSync(path));
    } catch {
      // Loading it will tell why it cannot be read.
      return true;
    }
  }

  /** The directory itself and each one above it. */
  *upFrom(directory: string): Generator<string> {
    for (let each = directory, last; each !== last; last = each, each = this.path.dirname(each)) yield each;
  }

  /** The path of the package.json that governs the files of a directory. */
  manifestFor(directory: string): string | undefined {
    for (const each of this.upFrom(directory)) {
      if (this.path.basename(each) === 'node_modules') break;
      const file = this.path.join(each, 'package.json');
      if (this.kindOf(file) === 'file') return file;
    }
    return undefined;
  }

  readManifest(file: string | undefined): Manifest {
    if (file === undefined) return {};
    const text = this.read(file).toString();
    try {
      return Object(JSON.parse(text.replace(/^\uFEFF/, ''))) as Manifest;
    } catch (cause) {
      throw Object.assign(new Error(`Invalid package config ${file}.`, { cause }), {
        code: 'ERR_INVALID_PACKAGE_CONFIG',
      });
    }
  }
}

/** Like Node's loader, it looks only once. */
function behindLinks(path: string): string {
  let known = realPaths.get(path);
  if (known === undefined) {
    const { fs, path: host } = realSystem();
    const parent = host.dirname(path);
    try {
      if (fs.lstatSync(path, UNLESS_MISSING)?.isSymbolicLink()) known = fs.realpathSync.native(path);
    } catch {
      // It leads nowhere.
    }
    known ??=
      parent === path || behindLinks(parent) === parent ? path : host.join(behindLinks(parent), host.basename(path));
    realPaths.set(path, known);
  }
  return known;
}

function unobservedOf(fileSystem: FileSystem): Unobserved {
  const provider = fileSystem.memoryProvider('Loading a module');
  return {
    fileSystem: new FileSystem(provider),
    isUntouched: (path) => isUntouched(fileSystem, path),
    mayBeChanged: (path, isDeep) => mayBeChanged(provider.store, path, isDeep),
  };
}

function kindIn(fs: Pick<FileSystem['fs'], 'statSync'>, path: string): Kind | undefined {
  try {
    const stats = fs.statSync(path, UNLESS_MISSING);
    return stats && (stats.isDirectory() ? 'directory' : 'file');
  } catch {
    return undefined;
  }
}
