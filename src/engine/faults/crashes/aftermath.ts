import { Random } from '../../config/random';
import type { HeapDisk } from '../../memory/disk/heap-disk';
import type { RegularFile } from '../../memory/disk/regular-file';
import { Failure } from '../../errors/failure';
import { IllegalArgumentException } from '../../errors/exceptions';
import { requireInteger, requireOneOf, requireOptions } from '../../errors/illegal-argument';
import { Snapshot } from '../../memory/snapshots/snapshot';
import { assemble } from '../../memory/snapshots/assemble';
import { partAttributesOf, type Part } from '../../memory/snapshots/part';
import type { FileInode, Inode } from '../../memory/tree/inode';
import type { Version, WriteLog } from './write-log';

export const KEEPS = ['durable', 'names', 'all'] as const;

/** How much of what was never synced survives a crash. Give one of the two, or neither. */
export interface CrashOptions {
  /** `durable`, the default: none of it. `names`: all changes to directories, and none to files. `all`: all of it. */
  readonly keep?: (typeof KEEPS)[number];
  /** Keeps a mix, which this number chooses. */
  readonly seed?: number;
}

/** What a machine could find if it lost power at `moment`. docs/faults.md has the model. */
export function aftermath(log: WriteLog, moment: number, options: CrashOptions): Snapshot {
  requireOptions('crash()', options, ['keep', 'seed']);
  const { keep, seed } = options;
  if (keep !== undefined) requireOneOf('crash(): keep', keep, KEEPS);
  if (seed !== undefined) requireInteger('crash(): seed', seed, Number.MIN_SAFE_INTEGER);
  if (keep !== undefined && seed !== undefined)
    throw new IllegalArgumentException('crash(): give keep or seed, not both.');

  const { store } = log;
  const survivors = new Survivors(log, moment, options);
  const tree = assemble(store, (number) => survivors.partOf(number));
  const keepsPlace = tree.find(store.workingDirectoryNumber) !== undefined;
  return new Snapshot(store.configuration, {
    tree,
    random: store.random.fork(),
    umask: store.umask,
    workingDirectory: keepsPlace ? store.workingDirectoryNumber : tree.rootNumbers()[0]!,
    workingPaths: new Map(),
  });
}

/** Chooses, for each inode and each block, the moment whose state is on the disk. */
class Survivors {
  readonly #random: Random | undefined;
  readonly #moments = new Map<number, number>();
  readonly #log: WriteLog;
  readonly #end: number;

  constructor(log: WriteLog, end: number, { keep, seed }: CrashOptions) {
    this.#log = log;
    this.#end = end;
    this.#random = seed === undefined ? undefined : Random.fromSeed(seed);
    for (const [number, [first]] of log.versions) {
      const isKept = keep === 'all' || (keep === 'names' && first?.node.kind === 'directory');
      const moment = this.#random && this.#pick(this.#candidatesFor(number)).moment;
      this.#moments.set(number, isKept ? end : Math.max(this.#lastSyncOf(number), moment ?? 0));
    }
    this.#honourTies();
  }

  partOf(number: number): Part {
    const node = this.#nodeAt(number, this.#moments.get(number) ?? 0);
    const attributes = partAttributesOf(node);
    // No program can sync the list of a file's streams, so that list is never behind.
    const streams = this.#nodeAt(number, this.#end).extras?.dataStreams;
    if (streams !== undefined) this.#moments.set(streams, this.#end);
    let extras = streams === undefined ? node.extras : { ...node.extras, dataStreams: streams };

    if (node.kind === 'link') return { ...attributes, extras, kind: 'link', target: node.target, type: node.type };
    if (node.kind === 'directory') {
      const entries = node.list(this.#log.store.platform.presentation.compareNames);
      return { ...attributes, extras, kind: 'directory', entries: entries.map((entry) => [entry.name, entry.number]) };
    }
    // No entry leads to the null device, and an inode never changes its kind.
    const file = node as FileInode;
    const others = this.#random ? this.#candidatesFor(number).map((version) => version.node as FileInode) : [];
    if (others.length > 1) extras &&= { ...extras, source: undefined, unread: undefined };
    return { ...attributes, extras, kind: 'file', contentOn: (disk) => this.#contentOf(file, others, disk) };
  }

  /** A change to several directories survives in all or in none. Keeping one keeps earlier ones, so the newest is first. */
  #honourTies(): void {
    for (const { moment, directories } of this.#log.ties.toReversed()) {
      const chosen = (number: number): number => this.#moments.get(number) ?? 0;
      if (moment > this.#end || directories.every((number) => chosen(number) < moment)) continue;
      for (const number of directories) this.#moments.set(number, Math.max(chosen(number), moment));
    }
  }

  /** The size is that of `file`, and each block is as it was in one of `versions`. */
  #contentOf(file: FileInode, versions: readonly FileInode[], disk: HeapDisk): RegularFile {
    const content = file.content.shareWith(disk);
    disk.usedBlockCount += content.blockCount();
    if (versions.length < 2) return content;

    const starts = new Set(
      versions.flatMap((each, index) => each.content.blocksApartFrom(versions[index - 1]?.content ?? file.content)),
    );
    if (file.extras?.unread) for (let start = 0; start < content.size(); start += disk.blockSize) starts.add(start);
    for (const start of starts) {
      if (start >= content.size()) continue;
      const block = new Uint8Array(Math.min(disk.blockSize, content.size() - start));
      readVersion(this.#pick(versions), start, block);
      content.writeFrom(start, block);
    }
    return content;
  }

  /** The durable state of an inode, and each later one. */
  #candidatesFor(number: number): Version[] {
    const since = this.#lastSyncOf(number);
    const later = (this.#log.versions.get(number) ?? []).filter(({ moment }) => moment > since && moment <= this.#end);
    return [{ moment: since, node: this.#nodeAt(number, since) }, ...later];
  }

  #lastSyncOf(number: number): number {
    return this.#log.syncs.get(number)?.findLast((moment) => moment <= this.#end) ?? 0;
  }

  /** Before it existed, an inode counts as just made. */
  #nodeAt(number: number, moment: number): Inode {
    const versions = this.#log.versions.get(number);
    const version = versions?.findLast((each) => each.moment <= moment) ?? versions?.[0];
    return version?.node ?? this.#log.base.get(number);
  }

  #pick<T>(choices: readonly T[]): T {
    return choices[this.#random?.below(choices.length) ?? 0]!;
  }
}

function readVersion(file: FileInode, start: number, block: Uint8Array): void {
  const source = file.extras?.unread;
  const bytes = source?.kind === 'file' ? source.read() : undefined;
  if (bytes === undefined || bytes instanceof Failure) file.content.readInto(start, block);
  else block.set(bytes.subarray(start, start + block.length));
}
