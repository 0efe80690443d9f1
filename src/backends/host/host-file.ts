import { Failure } from '../../engine/errors/failure';
import type {
  AttributeChanges,
  Attributes,
  DirectoryEntry,
  OpenFile,
  OpenOptions,
  Outcome,
} from '../../engine/provider/provider';
import { changeOnHost } from './host-changes';
import { listOnHost, toAttributes, toHostPath } from './host-entries';
import { attempt } from './host-failure';
import { realSystem, type RealSystem } from './real-system';

/** A descriptor on the real disk. It keeps the position itself, because Node cannot seek. */
export class HostFile implements OpenFile {
  position = 0;
  #isOpen = true;
  readonly #isSeekable: boolean;
  readonly #descriptor: number;
  readonly #path: string;
  readonly #appends: boolean;

  private constructor(descriptor: number, path: string, appends: boolean) {
    this.#descriptor = descriptor;
    this.#path = path;
    this.#appends = appends;
    const attributes = this.stat();
    this.#isSeekable = attributes instanceof Failure || attributes.kind !== 'device';
  }

  static open(path: string, options: OpenOptions, mode: number): HostFile | Failure {
    return attempt(() => {
      const descriptor = realSystem().fs.openSync(toHostPath(path), flagsOf(options), mode);
      return new HostFile(descriptor, path, options.append);
    });
  }

  read(target: Uint8Array, position: number | null): number | Failure {
    return this.#use((fs) => {
      const count = fs.readSync(this.#descriptor, target, 0, target.length, this.#placeOf(position));
      if (position === null) this.position += count;
      return count;
    });
  }

  write(source: Uint8Array, position: number | null): number | Failure {
    return this.#use((fs) => {
      const place = this.#appends ? position : this.#placeOf(position);
      const count = fs.writeSync(this.#descriptor, source, 0, source.length, place);
      if (position === null)
        this.position = this.#appends ? fs.fstatSync(this.#descriptor).size : this.position + count;
      return count;
    });
  }

  truncate(size: number): Outcome {
    return this.#use((fs) => void fs.ftruncateSync(this.#descriptor, size));
  }

  stat(): Attributes | Failure {
    return this.#use((fs) => toAttributes(fs.fstatSync(this.#descriptor, { bigint: true })));
  }

  change(changes: AttributeChanges): Outcome {
    const { fs } = realSystem();
    return changeOnHost(
      {
        stat: () => this.stat(),
        chown: (uid, gid) => fs.fchownSync(this.#descriptor, uid, gid),
        chmod: (mode) => fs.fchmodSync(this.#descriptor, mode),
        utimes: (accessed, modified) => fs.futimesSync(this.#descriptor, accessed, modified),
      },
      changes,
    );
  }

  /** Node cannot list by descriptor, so the directory must still be at the path by which it was opened. */
  list(): readonly DirectoryEntry[] | Failure {
    return this.#use((fs) => {
      const own = fs.fstatSync(this.#descriptor, { bigint: true });
      const atPath = fs.statSync(toHostPath(this.#path), { bigint: true });
      return own.dev === atPath.dev && own.ino === atPath.ino ? listOnHost(this.#path) : Failure.notFound;
    });
  }

  sync(): Outcome {
    return this.#use((fs) => void fs.fsyncSync(this.#descriptor));
  }

  close(): Outcome {
    const outcome = this.#use((fs) => void fs.closeSync(this.#descriptor));
    this.#isOpen = false;
    return outcome;
  }

  #placeOf(position: number | null): number | null {
    return position ?? (this.#isSeekable ? this.position : null);
  }

  /** After `close`, the number may be another file's. */
  #use<T>(action: (fs: RealSystem['fs']) => T | Failure): T | Failure {
    return this.#isOpen ? attempt(() => action(realSystem().fs)) : Failure.notOpen;
  }
}

function flagsOf(options: OpenOptions): number {
  // A system has only some of these.
  const known: Partial<Record<string, number>> = realSystem().fs.constants;
  const wanted = {
    O_RDWR: options.write && options.read,
    O_WRONLY: options.write && !options.read,
    O_APPEND: options.append,
    O_CREAT: options.create,
    O_EXCL: options.exclusive,
    O_TRUNC: options.truncate,
    O_DIRECTORY: options.directory,
    O_NOFOLLOW: options.link === 'refuse' || (options.link === 'open' && known.O_SYMLINK === undefined),
    O_SYMLINK: options.link === 'open',
    O_NOATIME: options.keepAccessTime,
    O_SYNC: options.synchronous,
  };
  return Object.entries(wanted).reduce((flags, [name, isWanted]) => flags | (isWanted ? (known[name] ?? 0) : 0), 0);
}
