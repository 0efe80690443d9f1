import type { Configuration } from '../engine/config/configuration';
import type { FsConstants } from '../engine/platform/constants';
import type { PathModule, WorkingDirectory } from '../engine/platform/node-paths';
import { platforms } from '../engine/platform/platforms';
import { realSystem } from '../backends/host/real-system';
import { isProjectPath } from './project-paths';
import { usualDirectories } from './usual-directories';

/**
 * Lets code that is shown another platform keep working on the real disk. The working, temporary and home
 * directories that it is shown stand for the real ones.
 */
export class HostMapping {
  readonly #path: PathModule;
  readonly #root: string;
  readonly #constants: FsConstants;
  /** A directory comes before one that may hold it. */
  readonly #places: readonly { shown: string; real: string }[];

  constructor(configuration: Configuration) {
    const real = realSystem();
    const { temporary, home } = usualDirectories(configuration);
    this.#path = platforms[configuration.platform].paths.module;
    this.#constants = platforms[configuration.platform].constants;
    this.#root = this.#path.parse(configuration.workingDirectory).root;
    this.#places = [
      { shown: configuration.workingDirectory, real: real.cwd() },
      { shown: temporary, real: real.os.tmpdir() },
      { shown: home, real: real.os.homedir() },
    ];
  }

  readonly workingDirectory: WorkingDirectory = (root) => {
    const { cwd, path } = realSystem();
    if (root !== undefined && root.toUpperCase() !== this.#root) return root;
    const directory = cwd();
    for (const { shown, real } of this.#places) {
      const names = namesBelow(real, directory, path.sep);
      if (names) return this.#path.join(shown, ...names);
    }
    return this.#path.join(this.#root, ...directory.slice(path.parse(directory).root.length).split(path.sep));
  };

  toHost(given: string): string {
    const host = realSystem().path;
    const { sep } = this.#path;
    const path = isProjectPath(given) ? undefined : given.replaceAll('/', sep);
    for (const { shown, real } of this.#places) {
      const names = path === undefined ? undefined : namesBelow(shown, path, sep);
      if (names) return [real, ...names].join(host.sep);
    }
    if (sep === host.sep) return given;
    return (path?.startsWith(this.#root) ? path.slice(this.#root.length - 1) : given).replaceAll(sep, host.sep);
  }

  /** The flags of `open` have other values on each platform. One that the host lacks is dropped. */
  toHostFlags(flags: number): number {
    const host: FsConstants = realSystem().fs.constants;
    let result = 0;
    for (const [name, bits = 0] of Object.entries(this.#constants)) {
      if (name.startsWith('O_') && bits !== 0 && (flags & bits) === bits) result |= host[name] ?? 0;
    }
    return result;
  }
}

function namesBelow(directory: string, path: string, separator: string): string[] | undefined {
  if (path === directory) return [];
  return path.startsWith(directory + separator) ? path.slice(directory.length + 1).split(separator) : undefined;
}
