import type { Configuration } from '../config/configuration';
import type { FileSystem } from '../file-system/file-system';
import { newFileSystem } from '../file-system/new-file-system';
import type { FixtureOptions } from './fixture-options';
import { addMounts } from './mounts';
import { addUsualDirectories } from './usual-directories';

/** One call of `useFileSystem()`: the files that it adds to those of the calls around it. */
export class Layer {
  /** By what it was built on. Never changed, only forked. */
  readonly #built = new WeakMap<FileSystem | Configuration, FileSystem>();

  constructor(readonly options: FixtureOptions) {}

  /** This layer on top of a file system, or of an empty one with that configuration. Each is built once. */
  over(ground: FileSystem | Configuration): FileSystem {
    let built = this.#built.get(ground);
    if (built === undefined) {
      const { mount, files } = this.options;
      built = 'fork' in ground ? ground.fork() : emptyFileSystem(ground);
      if (mount !== undefined) addMounts(built, mount);
      if (files !== undefined) built.load(files);
      this.#built.set(ground, built);
    }
    return built;
  }
}

function emptyFileSystem(configuration: Configuration): FileSystem {
  const fileSystem = newFileSystem(configuration);
  addUsualDirectories(fileSystem);
  return fileSystem;
}
