import { Buffer } from 'node:buffer';
import { Failure } from '../../engine/errors/failure';
import type { LowerEntry, LowerHandle } from '../../engine/memory/overlay/lower-entry';
import type { Platform } from '../../engine/platform/platform';
import type { Attributes, DirectoryEntry, OpenOptions, Outcome } from '../../engine/provider/provider';
import { listOnHost, readLinkOnHost, realPathOnHost, toHostPath } from './host-entries';
import { attempt, failureOf, hostPlatform } from './host-failure';
import type { OverlayView } from './overlay-view';
import { realSystem } from './real-system';

// No real file is ever opened for writing here. The only write is to the process's own standard streams.

const UNLESS_MISSING = { bigint: false, throwIfNoEntry: false } as const;
const MAY_BE_SPECIAL = /^\/(?:dev|proc)\//;
/** Well below Node's limits on a string and on a file, so that the usual way reports those. */
const LARGEST_WHOLE = 2 ** 28;
const SPARE_BYTE = Buffer.alloc(1);
/** Deno's never returns if the file ends before the buffers do. */
const HAS_SOUND_READV = process.versions.deno === undefined;
const DISCARDING_DEVICES = ['/dev/null', '/dev/zero', '/dev/random', '/dev/urandom'];
/** A descriptor of a process: on Linux a link that the kernel resolves by itself, and on macOS a device. */
const DESCRIPTOR = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

/** A file, directory, link or device of the real disk, as an overlay's lower entry. */
export class HostEntry implements LowerEntry {
  readonly #view: OverlayView;
  /** With no link before its last name. */
  readonly #realPath: string;

  private constructor(
    view: OverlayView,
    readonly name: string,
    realPath: string,
    readonly path: string,
    readonly attributes: Attributes,
    readonly target: string | undefined,
  ) {
    this.#view = view;
    this.#realPath = realPath;
  }

  static at(view: OverlayView, name: string, realPath: string, path: string): HostEntry | Failure {
    let stats;
    try {
      stats = realSystem().fs.lstatSync(toHostPath(realPath), UNLESS_MISSING);
    } catch (error) {
      return failureOf(error);
    }
    if (stats === undefined) return Failure.notFound;
    const attributes = view.attributesOf(stats);
    const target = attributes.kind === 'link' ? readLinkOnHost(realPath) : undefined;
    if (target instanceof Failure) return target;
    const shown = MAY_BE_SPECIAL.test(realPath) ? asSpecial(realPath, attributes, target) : attributes;
    return new HostEntry(
      view,
      name,
      realPath,
      path,
      shown,
      shown.kind === 'link' ? view.shownPathOf(target ?? '') : undefined,
    );
  }

  again(): HostEntry | Failure {
    return HostEntry.at(this.#view, this.name, this.#realPath, this.path);
  }

  find(name: string): HostEntry | Failure {
    if (this.#view.hasHostsNames) {
      const path = `${this.#realPath === '/' ? '' : this.#realPath}/${name}`;
      return HostEntry.at(this.#view, name, path, path);
    }
    const { hostPathType, foldsNames, configuration } = this.#view;
    if (!isOneName(hostPathType.withMainSeparator(name), hostPathType.separator, hostPlatform()))
      return Failure.notFound;
    const found = this.#child(name);
    // The overlay and the real disk may each take other spellings for the name, and need not agree on which.
    const mayBeSpeltOtherwise =
      found instanceof Failure ? foldsNames && found === Failure.notFound : found.#isRespelt();
    if (!mayBeSpeltOtherwise) return found;
    const entries = this.list();
    const key = configuration.names.canonical(name);
    if (entries instanceof Failure) return found;
    const stored = entries.find((entry) => configuration.names.canonical(entry.name) === key);
    return stored ? this.#child(stored.name) : Failure.notFound;
  }

  list(): DirectoryEntry[] | Failure {
    const { configuration, platform } = this.#view;
    const { pathType } = configuration;
    const entries = listOnHost(this.#realPath);
    if (entries instanceof Failure || platform === hostPlatform()) return entries;
    const isValid = ({ name }: DirectoryEntry): boolean =>
      isOneName(pathType.withMainSeparator(name), pathType.separator, platform) && !platform.limits.checkName(name);
    return entries.filter(isValid);
  }

  hasSameTarget(): boolean {
    return attempt(() => realSystem().fs.readlinkSync(toHostPath(this.#realPath))) === this.target;
  }

  readWhole(): Buffer | undefined {
    const { size } = this.attributes;
    if (size > LARGEST_WHOLE || !HAS_SOUND_READV) return undefined;
    const { fs } = realSystem();
    let descriptor;
    try {
      descriptor = fs.openSync(toHostPath(this.#realPath), 'r');
      const bytes = Buffer.allocUnsafe(size);
      // A file that has grown fills the spare byte too, so this needs no `fstat`.
      return fs.readvSync(descriptor, [bytes, SPARE_BYTE]) === size ? bytes : undefined;
    } catch {
      return undefined;
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  }

  open({ read, write }: OpenOptions): LowerHandle | Failure {
    const path = this.#realPath;
    const isDevice = this.attributes.kind === 'device';
    if (isDevice && write && !DISCARDING_DEVICES.includes(path) && standardStreamAt(path) === undefined) {
      return Failure.readOnlyFileSystem.because('an overlay writes to no real device, pipe or socket');
    }
    const descriptor = isDevice && !read ? undefined : attempt(() => realSystem().fs.openSync(toHostPath(path), 'r'));
    return descriptor instanceof Failure ? descriptor : new HostHandle(this.#view, path, descriptor);
  }

  #child(name: string): HostEntry | Failure {
    const view = this.#view;
    const realPath = view.hostPathType.childOf(this.#realPath, name);
    const { pathType } = view.configuration;
    return HostEntry.at(
      view,
      name,
      realPath,
      pathType === view.hostPathType ? realPath : pathType.childOf(this.path, name),
    );
  }

  /** Whether a disk that ignores case may have found it under another spelling than its own. */
  #isRespelt(): boolean {
    return hostPlatform().name !== 'linux' && realPathOnHost(this.#realPath) !== this.#realPath;
  }
}

class HostHandle implements LowerHandle {
  readonly #view: OverlayView;
  readonly #path: string;
  /** Absent for a device that is open only for writing. */
  readonly #descriptor: number | undefined;

  constructor(view: OverlayView, path: string, descriptor: number | undefined) {
    this.#view = view;
    this.#path = path;
    this.#descriptor = descriptor;
  }

  read(target: Uint8Array, position: number | null): number | Failure {
    return this.#use((descriptor) => realSystem().fs.readSync(descriptor, target, 0, target.length, position));
  }

  write(source: Uint8Array): number | Failure {
    const stream = standardStreamAt(this.#path);
    if (stream === undefined) return source.length;
    for (;;) {
      // Node may have made the stream non-blocking, which a descriptor that a program opens itself is not.
      const count = attempt(() => realSystem().fs.writeSync(stream, source));
      if (!(count instanceof Failure) || count.code !== 'EAGAIN') return count;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }

  stat(): Attributes | Failure {
    return this.#use((descriptor) => this.#view.attributesOf(realSystem().fs.fstatSync(descriptor)));
  }

  close(): Outcome {
    return this.#descriptor === undefined
      ? undefined
      : this.#use((descriptor) => void realSystem().fs.closeSync(descriptor));
  }

  #use<T>(action: (descriptor: number) => T): T | Failure {
    const descriptor = this.#descriptor;
    return descriptor === undefined ? Failure.wrongOpenMode : attempt(() => action(descriptor));
  }
}

/** The attributes of an entry of `/dev` or `/proc`, where the kernel has rules of its own for descriptors. */
function asSpecial(path: string, attributes: Attributes, target: string | undefined): Attributes {
  // A process may always look at its own, even if it has changed its user and so lost the directory.
  if (path === `/proc/${realSystem().pid}/fd`) return { ...attributes, mode: 0o555 };
  // A pipe has no path to link to. A standard stream may have one, such as a log file's, but is written to as a stream.
  const isStream = standardStreamAt(path) !== undefined || (DESCRIPTOR.test(path) && target?.startsWith('/') === false);
  return isStream ? { ...attributes, kind: 'device', mode: 0o666, size: 0 } : attributes;
}

/** 0, 1 or 2, if that descriptor of this process has the path. */
function standardStreamAt(path: string): number | undefined {
  const [, pid, descriptor] = DESCRIPTOR.exec(path) ?? [];
  const isOwn = pid === undefined || Number(pid) === realSystem().pid;
  return isOwn && Number(descriptor) <= 2 ? Number(descriptor) : undefined;
}

function isOneName(name: string, separator: string, { rules: { streamSeparator } }: Platform): boolean {
  return !name.includes(separator) && !(streamSeparator !== undefined && name.includes(streamSeparator));
}
