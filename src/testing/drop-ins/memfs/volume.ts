import type { PathLike } from 'node:fs';
import { illegalArgument, requireOptions } from '../../../engine/errors/illegal-argument';
import type { FileSystem } from '../../../engine/file-system/file-system';
import type { Snapshot } from '../../../engine/memory/snapshots/snapshot';
import { inspectionOf } from '../../diagnostics/inspection';
import { entriesUnder, loadJSON, type DirectoryJSON, type NestedDirectoryJSON } from './directory-json';
import { drawTree, type ToTreeOptions } from './tree-picture';
import { newVolumeDisk, type IProcess } from './volume-disk';
import { newFs, type IFs } from './volume-fs';

/** The second argument of `memfs()`. */
export interface MemfsOptions {
  /** Where relative paths start. By default the root, or what `process` says. */
  cwd?: string;
  /** Stands for the real `process`. */
  process?: IProcess;
}

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type -- The constructor adds these. */
export interface Volume extends IFs {}

/** One file system, with the functions of `node:fs` as its methods. */
export class Volume {
  /** The heapfs file system behind it, for matchers, faults and snapshots. `reset` keeps it. */
  readonly disk: FileSystem;
  readonly #empty: Snapshot;

  constructor(options: Pick<MemfsOptions, 'process'> = {}) {
    this.disk = newVolumeDisk(options.process ?? process);
    this.#empty = this.disk.snapshot();
    Object.assign(this, newFs(this.disk));
  }

  /** A new volume with these files. */
  static fromJSON(json: DirectoryJSON, cwd?: string): Volume {
    const volume = new Volume();
    volume.fromJSON(json, cwd);
    return volume;
  }

  /** A new volume with this tree. */
  static fromNestedJSON(json: NestedDirectoryJSON, cwd?: string): Volume {
    const volume = new Volume();
    volume.fromNestedJSON(json, cwd);
    return volume;
  }

  /**
   * Adds files, with their parents, and replaces those that exist. Relative keys start at `cwd`.
   * @throws `IllegalArgumentException` if `json` is not an object, or a path cannot be made. Nothing is added then.
   * @example
   * import assert from 'node:assert/strict';
   * import { vol } from 'heapfs/memfs';
   *
   * vol.fromJSON({ 'src/a.txt': 'text', out: null }, '/app');
   * assert.deepEqual(vol.readdirSync('/app'), ['out', 'src']);
   */
  fromJSON(json: DirectoryJSON = {}, cwd = '.'): void {
    loadJSON(this.disk, json, cwd, 'flat');
  }

  /**
   * As `fromJSON`, where an object is a directory of files.
   * @throws `IllegalArgumentException` if `json` is not an object, or a path cannot be made. Nothing is added then.
   * @example
   * import assert from 'node:assert/strict';
   * import { vol } from 'heapfs/memfs';
   *
   * vol.fromNestedJSON({ src: { 'a.txt': 'text' } }, '/app');
   * assert.equal(vol.readFileSync('/app/src/a.txt', 'utf8'), 'text');
   */
  fromNestedJSON(json: NestedDirectoryJSON = {}, cwd = '.'): void {
    loadJSON(this.disk, json, cwd, 'nested');
  }

  /** An older name for `fromJSON(json, mountpoint)`. */
  mountSync(mountpoint: string, json: DirectoryJSON): void {
    this.fromJSON(json, mountpoint);
  }

  /**
   * The files as text by path, with `null` for an empty directory. Symbolic links are left out.
   * @param paths The files or directories to show. By default all. One that does not exist adds nothing.
   * @param json The object to add to and return.
   * @param isRelative Whether the keys start at each of `paths`.
   * @param asBuffer Whether files are given as bytes.
   * @example
   * import assert from 'node:assert/strict';
   * import { vol } from 'heapfs/memfs';
   *
   * vol.fromJSON({ '/app/a.txt': 'text', '/tmp': null });
   * assert.deepEqual(vol.toJSON('/app'), { '/app/a.txt': 'text' });
   */
  toJSON(
    paths?: PathLike | PathLike[],
    json?: object,
    isRelative?: boolean,
    asBuffer?: false,
  ): DirectoryJSON<string | null>;
  toJSON(paths?: PathLike | PathLike[], json?: object, isRelative?: boolean, asBuffer?: boolean): DirectoryJSON;
  toJSON(paths?: PathLike | PathLike[], json: object = {}, isRelative = false, asBuffer = false): object {
    for (const top of [paths || '/'].flat()) {
      for (const [key, bytes] of entriesUnder(this.disk, top, isRelative)) {
        const value = asBuffer || bytes === null ? bytes : bytes.toString();
        // Not an assignment, which would lose a file called `__proto__`.
        Object.defineProperty(json, key, { value, enumerable: true, writable: true, configurable: true });
      }
    }
    return json;
  }

  /** A picture of the directory tree. */
  toTree(options: ToTreeOptions = {}): string {
    requireOptions('toTree()', options, ['dir', 'depth', 'tab', 'separator', 'sort']);
    return drawTree(inspectionOf(this.disk), options);
  }

  /**
   * Removes all files and all injected faults. A file that is open stays so, as if it had been deleted.
   * @example
   * import assert from 'node:assert/strict';
   * import { vol } from 'heapfs/memfs';
   *
   * vol.fromJSON({ '/a.txt': 'text' });
   * vol.reset();
   * assert.deepEqual(vol.toJSON(), {});
   */
  reset(): void {
    this.disk.faults.clear();
    this.disk.restore(this.#empty);
  }
}

/**
 * An object like `node:fs` for a volume. Its functions need no `this`.
 * @throws `IllegalArgumentException` if `volume` is not a `Volume` of `heapfs/memfs`.
 * @example
 * import assert from 'node:assert/strict';
 * import { createFsFromVolume, Volume } from 'heapfs/memfs';
 *
 * const fs = createFsFromVolume(Volume.fromJSON({ '/a.txt': 'text' }));
 * assert.equal(fs.readFileSync('/a.txt', 'utf8'), 'text');
 */
export function createFsFromVolume(volume: Volume): IFs & { __vol: Volume } {
  if (!(volume instanceof Volume))
    throw illegalArgument('createFsFromVolume(): vol', 'a Volume of heapfs/memfs', volume);
  return Object.assign(newFs(volume.disk), { __vol: volume });
}

/**
 * A new volume with this tree, its `fs` and its `disk`.
 * @throws `IllegalArgumentException` if an option is unknown, or a path cannot be made.
 * @example
 * import assert from 'node:assert/strict';
 * import { memfs } from 'heapfs/memfs';
 *
 * const { fs } = memfs({ 'README.md': '# Hello' }, '/repo');
 * assert.equal(fs.readFileSync('/repo/README.md', 'utf8'), '# Hello');
 */
export function memfs(
  json: NestedDirectoryJSON = {},
  cwdOrOptions: string | MemfsOptions = {},
): { fs: IFs; vol: Volume; disk: FileSystem } {
  const options = typeof cwdOrOptions === 'string' ? { cwd: cwdOrOptions } : cwdOrOptions;
  requireOptions('memfs()', options, ['cwd', 'process']);
  const { cwd } = options;
  const { platform, getuid, getgid } = process;
  const vol = new Volume({ process: options.process ?? { cwd: () => cwd ?? '/', platform, getuid, getgid } });
  vol.fromNestedJSON(json, cwd);
  return { fs: createFsFromVolume(vol), vol, disk: vol.disk };
}
