import type * as Crypto from 'node:crypto';
import { Random } from '../../engine/config/random';
import { Failure } from '../../engine/errors/failure';
import type {
  AttributeChanges,
  Attributes,
  ChangeEvent,
  DirectoryEntry,
  LinkType,
  OpenFile,
  OpenOptions,
  Outcome,
  Provider,
  Space,
  Subscription,
} from '../../engine/provider/provider';
import { changeOnHost } from './host-changes';
import { fileAddress, hostConfiguration } from './host-configuration';
import { listOnHost, readLinkOnHost, realPathOnHost, statOnHost, toHostPath } from './host-entries';
import { attempt, hostPlatform } from './host-failure';
import { HostFile } from './host-file';
import { watchOnHost } from './host-watch';
import { realSystem } from './real-system';

/** The real disk. Its working directory is that of the process. */
export class HostProvider implements Provider {
  readonly configuration = hostConfiguration();
  readonly platform = hostPlatform();
  readonly user = this.configuration.user;
  readonly address = fileAddress(this.configuration.pathType);
  #random: Random | undefined;
  readonly storeIdentity: object = realSystem();
  readonly isOpen = true;
  readonly isPermanent = true;
  readonly sharesWorkingDirectory = true;
  readonly linkResolver: Provider['linkResolver'] = this;
  readonly #fs = realSystem().fs;

  /** Not repeatable, because other processes make temporary names on the same disk. */
  get random(): Random {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Slow to load, and seldom needed.
    return (this.#random ??= Random.fromSeed((require('node:crypto') as typeof Crypto).randomInt(2 ** 47)));
  }

  stat(path: string, follow: boolean): Attributes | Failure {
    return statOnHost(path, follow);
  }

  access(path: string, wanted: number, follow: boolean): Outcome {
    if (!follow && this.#isLink(path)) return undefined;
    return attempt(() => void this.#fs.accessSync(toHostPath(path), wanted));
  }

  change(path: string, changes: AttributeChanges, follow: boolean): Outcome {
    const fs = this.#fs;
    const file = toHostPath(path);
    return changeOnHost(
      {
        stat: () => this.stat(path, follow),
        chown: (uid, gid) => (follow ? fs.chownSync : fs.lchownSync)(file, uid, gid),
        chmod: (mode) => fs.chmodSync(file, mode),
        utimes: (accessed, modified) => (follow ? fs.utimesSync : fs.lutimesSync)(file, accessed, modified),
      },
      changes,
    );
  }

  open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    return HostFile.open(path, options, mode);
  }

  list(path: string): readonly DirectoryEntry[] | Failure {
    return listOnHost(path);
  }

  createDirectory(path: string, mode: number): Outcome {
    return attempt(() => void this.#fs.mkdirSync(toHostPath(path), mode));
  }

  createSymbolicLink(path: string, target: string, type: LinkType): Outcome {
    return attempt(() => void this.#fs.symlinkSync(toHostPath(target), toHostPath(path), type));
  }

  createLink(path: string, existing: string): Outcome {
    return attempt(() => void this.#fs.linkSync(toHostPath(existing), toHostPath(path)));
  }

  readSymbolicLink(path: string): string | Failure {
    return readLinkOnHost(path);
  }

  realPath(path: string, follow: boolean): string | Failure {
    if (follow || !this.#isLink(path)) return realPathOnHost(path);
    const paths = realSystem().path;
    const parent = realPathOnHost(paths.dirname(path));
    return parent instanceof Failure ? parent : paths.join(parent, paths.basename(path));
  }

  unlink(path: string): Outcome {
    return attempt(() => void this.#fs.unlinkSync(toHostPath(path)));
  }

  removeDirectory(path: string): Outcome {
    return attempt(() => void this.#fs.rmdirSync(toHostPath(path)));
  }

  rename(from: string, to: string): Outcome {
    return attempt(() => void this.#fs.renameSync(toHostPath(from), toHostPath(to)));
  }

  space(path: string): Space | Failure {
    return attempt(() => {
      const { bsize, blocks, bavail, files, ffree } = this.#fs.statfsSync(toHostPath(path));
      return { blockSize: bsize, total: blocks * bsize, free: bavail * bsize, files: files - ffree };
    });
  }

  watch(path: string, recursive: boolean, listener: (event: ChangeEvent) => void): Subscription | Failure {
    const real = realPathOnHost(path);
    return real instanceof Failure ? real : watchOnHost(real, recursive, listener);
  }

  workingDirectory(root?: string): string | Failure {
    const current = attempt(realSystem().cwd);
    if (current instanceof Failure || root === undefined) return current;
    const { names, pathType } = this.configuration;
    return names.canonical(pathType.rootOf(current)) === names.canonical(root) ? current : root;
  }

  changeDirectory(path: string): Outcome {
    return attempt(() => void realSystem().chdir(path));
  }

  /** There is nothing to release. */
  close(): void {}

  #isLink(path: string): boolean {
    const found = statOnHost(path, false);
    return !(found instanceof Failure) && found.kind === 'link';
  }
}
