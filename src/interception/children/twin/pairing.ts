import { hostFileSystem } from '../../../backends/host/host-file-system';
import { overlayChanges } from '../../../backends/host/overlay';
import { Failure } from '../../../engine/errors/failure';
import type { FileSystem } from '../../../engine/file-system/file-system';
import type { MemoryProvider } from '../../../engine/memory/memory-provider';
import { Comparison } from '../../../engine/memory/snapshots/diff';
import type { Attributes, Provider } from '../../../engine/provider/provider';
import { toMilliseconds } from '../../../engine/provider/timestamp';
import { NativeDate } from '../../../runtime/timers';
import { childOf, find, remove, type Place } from './entries';
import { namesBelow } from './places';
import { Transfer } from './transfer';

export interface PairingOptions {
  /** Whether a path below the folder in memory is copied, in either direction. */
  readonly includes: (path: string) => boolean;
  /** Whether the real folder gets only what an overlay has changed, and not everything. */
  readonly isPartial?: boolean;
  /** Entries that it starts with in any case, even if no listing shows them. */
  readonly startsWith?: readonly string[];
  /** Whether a child is led to it. The folder of a database or of `onRealDisk` is only for the call that asked. */
  readonly isForChildren: boolean;
}

/** How the target of a link is spelt on the other side. */
export interface LinkTranslation {
  toReal(path: string): string;
  toMemory(path: string): string;
}

/** What is known of a real entry from when it was last like the one in memory. */
interface Known {
  /** Changes whenever the entry does. Absent if that cannot be trusted, and then the content is compared. */
  stamp?: string | undefined;
  readonly entries: Map<string, Known>;
}

/** A file when it was last alike on both sides, under one of its names. */
interface SharedFile {
  readonly memory: string;
  readonly real: string;
  readonly size: number;
}

/** One entry, on both sides. */
interface Pair {
  readonly memory: Place;
  readonly real: Place;
  readonly known: Known;
}

/** A kernel's clock for files moves in steps, so a second change this soon can leave the same times. */
const CLOCK_STEP_MS = 20;
const ROOT = { uid: 0, gid: 0, groups: [], name: 'root' };

/** Keeps a folder in memory and a real folder alike. After the first `push`, only changes are copied. */
export class Pairing {
  /** The symbolic links that have been copied out, by their paths in memory. */
  readonly links = new Set<string>();
  /** The pipes and sockets that a child has made, which memory cannot hold. */
  readonly specialFiles = new Set<string>();
  readonly #host: Provider = hostFileSystem().provider;
  readonly #known: Known = { entries: new Map() };
  /** The files by their inodes' numbers on either side, which keeps hard links together. */
  readonly #byMemoryInode = new Map<number, SharedFile>();
  readonly #byRealInode = new Map<number, SharedFile>();
  readonly #translation: LinkTranslation;
  /** Memory as it was after the last round. */
  #last: MemoryProvider | undefined;

  constructor(
    readonly folder: string,
    readonly realFolder: string,
    readonly options: PairingOptions,
    translation: LinkTranslation,
  ) {
    this.#translation = translation;
  }

  /** The names that lead to a path in memory, if it is the folder or is included. */
  namesOf(fileSystem: FileSystem, path: string): string[] | undefined {
    const names = namesBelow(this.folder, path, fileSystem.getSeparator());
    return names && (names.length === 0 || this.options.includes(path)) ? names : undefined;
  }

  /** Copies out what has changed in memory. The file system may be another than last time. */
  push(fileSystem: FileSystem): ReadonlyMap<string, Failure> {
    const now = fileSystem.memoryProvider('follow').inspect();
    const changes = this.#changes(fileSystem, now);
    this.#last = now;
    const transfer = new Transfer(true);
    const directories = new Map<string, Pair | undefined>();
    const contested: string[][] = [];
    // Reading moves access times and reads mounts in, so it has a fork of its own.
    const top = changes.length > 0 ? this.#top(now.inspect()) : undefined;
    if (top) this.#makeFolder(transfer, top.real);

    // A whole directory adds its entries to the list.
    for (const { names, isWhole } of changes) {
      let pair = top;
      for (const [index, name] of names.entries()) {
        const { path } = childOf(pair!.memory, name);
        const isLast = index === names.length - 1;
        if (isLast || !directories.has(path)) {
          const [pushed, kind] = this.#pushEntry(transfer, pair!, name, isLast);
          if (kind === 'contested') contested.push(names);
          directories.set(path, kind === 'directory' ? pushed : undefined);
        }
        if (!(pair = directories.get(path))) break;
      }
      if (!pair || !isWhole) continue;
      for (const name of namesIn(pair.memory, pair.known)) {
        if (this.options.includes(childOf(pair.memory, name).path)) changes.push({ names: [...names, name], isWhole });
      }
    }
    transfer.finish();
    for (const names of contested) this.pull(fileSystem, names, 0);
    return transfer.failures;
  }

  /**
   * Copies in what has changed on the real disk. Call `push` first.
   * @param names Only the entries on this way are looked at, and `depth` levels below its end.
   */
  pull(fileSystem: FileSystem, names: readonly string[] = [], depth = Infinity): ReadonlyMap<string, Failure> {
    const memory = fileSystem.memoryProvider('follow');
    const transfer = new Transfer(false);
    const pullAll = (): void => {
      const top = this.#top(memory);
      const found = find(top.real);
      // The child has put something else in the folder's place, or the test has removed the folder.
      if ((found && found.kind !== 'directory') || find(top.memory)?.kind !== 'directory') return;
      const pending = [{ directory: top, level: 0 }];
      for (const { directory, level } of pending) {
        const wanted = level < names.length ? [names[level]!] : namesIn(directory.real, directory.known);
        for (const name of level < names.length + depth ? wanted : []) {
          const entry = this.#pullEntry(transfer, directory, name);
          if (entry) pending.push({ directory: entry, level: level + 1 });
        }
      }
      transfer.finish();
    };
    // Watchers hear of it afterwards, so that what they start does not run as root.
    memory.store.changes.withholdDuring(() => memory.runAs(ROOT, pullAll));
    this.#last = memory.inspect();
    const isWhole = names.length === 0 && depth === Infinity;
    return transfer.hasMetHardLink && !isWhole ? this.pull(fileSystem) : transfer.failures;
  }

  #changes(fileSystem: FileSystem, now: MemoryProvider): { names: string[]; isWhole: boolean }[] {
    const { isPartial = false, startsWith = [] } = this.options;
    const first = [
      { names: [], isWhole: !isPartial },
      ...startsWith.map((name) => ({ names: [name], isWhole: false })),
    ];
    if (!this.#last && !isPartial) return first;
    const paths = this.#last
      ? Object.values(new Comparison(this.#last.inspect().store, now.inspect().store, true).run()).flat<string[][]>()
      : overlayChanges(fileSystem).map(({ path }) => path);
    const changes = paths.flatMap((path) => {
      const names = this.namesOf(fileSystem, path);
      // A name that is not UTF-8 is reported with this in it, so it must be found in its directory.
      const garbled = names?.findIndex((name) => name.includes('\ufffd')) ?? -1;
      return names ? { names: garbled < 0 ? names : names.slice(0, garbled), isWhole: garbled >= 0 } : [];
    });
    return this.#last ? changes : [...first, ...changes];
  }

  #top(memory: Provider): Pair {
    return {
      memory: { provider: memory, path: this.folder },
      real: { provider: this.#host, path: this.realFolder },
      known: this.#known,
    };
  }

  /** The folder keeps its own mode. */
  #makeFolder(transfer: Transfer, real: Place): void {
    const present = find(real);
    if (present?.kind === 'directory') return transfer.unlock(real, present);
    const failure = remove(real) ?? this.#host.createDirectory(real.path, 0o700);
    if (failure) transfer.failures.set(this.folder, failure);
  }

  /**
   * @param hasChanged If not, it is only on the way to an entry that has.
   * @returns `contested` for a file that a child has appended to as well.
   */
  #pushEntry(
    transfer: Transfer,
    directory: Pair,
    name: string,
    hasChanged: boolean,
  ): [Pair, 'directory' | 'contested' | 'other'] {
    const pair = entryOf(directory, name);
    const { memory, real } = pair;
    const wanted = find(memory);
    if (!wanted || wanted.kind === 'device') {
      transfer.remove(memory, real);
      directory.known.entries.delete(name);
      return [pair, 'other'];
    }
    const present = find(real);
    if (!hasChanged && present?.kind === 'directory' && wanted.kind === 'directory') {
      transfer.unlock(real, present);
      return [pair, 'directory'];
    }
    const file = this.#byMemoryInode.get(wanted.inode);
    const isOtherName = file && wanted.links > 1 && find({ ...memory, path: file.memory })?.inode === wanted.inode;
    const isCopied = transfer.copy(memory, wanted, real, {
      otherName: isOtherName ? { ...real, path: file.real } : undefined,
      shared: present && this.#byRealInode.get(present.inode) === file ? file?.size : undefined,
      translate: (path) => this.#translation.toReal(path),
    });
    const copy = isCopied ? find(real) : undefined;
    if (!copy) return [pair, 'other'];
    this.#record(directory, name, pair, wanted, copy);
    if (wanted.kind === 'link') this.links.add(memory.path);
    if (wanted.kind === 'directory') return [pair, 'directory'];
    return [pair, wanted.kind === 'file' && copy.size !== wanted.size ? 'contested' : 'other'];
  }

  /** @returns The entry, if it is a directory. */
  #pullEntry(transfer: Transfer, directory: Pair, name: string): Pair | undefined {
    const pair = entryOf(directory, name);
    const { memory, real, known } = pair;
    if (!this.options.includes(memory.path)) return undefined;
    const wanted = find(real);
    if (!wanted || wanted.kind === 'device') {
      if (wanted) this.specialFiles.add(memory.path);
      if (directory.known.entries.delete(name)) transfer.remove(real, memory);
      return undefined;
    }
    if (wanted.kind !== 'directory' && known.stamp === stampOf(wanted)) return undefined;
    const file = this.#byRealInode.get(wanted.inode);
    const present = find(memory);
    // The name has gone to another file, and the old one must stay as it is under its other names.
    if (present?.kind === 'file' && present.links > 1 && this.#byMemoryInode.get(present.inode) !== file)
      transfer.remove(real, memory);
    const isOtherName = file && wanted.links > 1 && find({ ...real, path: file.real })?.inode === wanted.inode;
    const isCopied = transfer.copy(real, wanted, memory, {
      otherName: isOtherName ? { ...memory, path: file.memory } : undefined,
      translate: (path) => this.#translation.toMemory(path),
    });
    const copy = isCopied ? find(memory) : undefined;
    if (copy?.kind === 'file' && Math.max(copy.links, wanted.links) > 1) transfer.hasMetHardLink = true;
    if (copy) this.#record(directory, name, pair, copy, wanted);
    return copy?.kind === 'directory' ? pair : undefined;
  }

  #record(
    directory: Pair,
    name: string,
    { memory, real, known }: Pair,
    inMemory: Attributes,
    onDisk: Attributes,
  ): void {
    directory.known.entries.set(name, known);
    const isSettled = NativeDate.now() - toMilliseconds(onDisk.changed) > CLOCK_STEP_MS;
    known.stamp = isSettled && inMemory.size === onDisk.size ? stampOf(onDisk) : undefined;
    if (inMemory.kind !== 'directory') known.entries.clear();
    if (inMemory.kind !== 'file') return;
    const file = { memory: memory.path, real: real.path, size: inMemory.size };
    this.#byMemoryInode.set(inMemory.inode, file);
    this.#byRealInode.set(onDisk.inode, file);
  }
}

function entryOf({ memory, real, known }: Pair, name: string): Pair {
  return {
    memory: childOf(memory, name),
    real: childOf(real, name),
    known: known.entries.get(name) ?? { entries: new Map() },
  };
}

/** Those that a directory has or had. The latter come first, so that a name whose case has changed ends up there. */
function namesIn({ provider, path }: Place, known: Known): Set<string> {
  const listing = provider.list(path);
  return new Set([...known.entries.keys(), ...(listing instanceof Failure ? [] : listing.map(({ name }) => name))]);
}

function stampOf({ inode, size, mode, modified, changed }: Attributes): string {
  return `${inode} ${size} ${mode} ${modified} ${changed}`;
}
