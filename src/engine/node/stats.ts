import { FILE_TYPE_BITS, POSIX_CONSTANTS } from '../platform/constants';
import type { Attributes } from '../provider/provider';
import { toMilliseconds, toNanoseconds } from '../provider/timestamp';
import { codedError } from './errors/coded-errors';
import { NODE } from '../../runtime/node-version';
import { NativeDate } from '../../runtime/timers';

const { S_IFMT, S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFREG, S_IFSOCK } = POSIX_CONSTANTS;

const IO_BLOCK_SIZE = 4096;
const SECTOR_SIZE = 512;
/** Major 1, minor 3. */
const NULL_DEVICE_ID = 259;

const TIMES = { atime: 'accessed', mtime: 'modified', ctime: 'changed', birthtime: 'born' } as const;

abstract class StatsBase<T extends number | bigint> {
  declare dev: T;
  declare mode: T;
  declare nlink: T;
  declare uid: T;
  declare gid: T;
  declare rdev: T;
  declare blksize: T;
  declare ino: T;
  declare size: T;
  declare blocks: T;
  declare atimeMs: T;
  declare mtimeMs: T;
  declare ctimeMs: T;
  declare birthtimeMs: T;
  declare atime: Date;
  declare mtime: Date;
  declare ctime: Date;
  declare birthtime: Date;

  isDirectory(): boolean {
    return this._checkModeProperty(S_IFDIR);
  }

  isFile(): boolean {
    return this._checkModeProperty(S_IFREG);
  }

  isBlockDevice(): boolean {
    return this._checkModeProperty(S_IFBLK);
  }

  isCharacterDevice(): boolean {
    return this._checkModeProperty(S_IFCHR);
  }

  isSymbolicLink(): boolean {
    return this._checkModeProperty(S_IFLNK);
  }

  isFIFO(): boolean {
    return this._checkModeProperty(S_IFIFO);
  }

  isSocket(): boolean {
    return this._checkModeProperty(S_IFSOCK);
  }

  abstract _checkModeProperty(type: number): boolean;
}

/** `fs.Stats`. Without attributes, every number is 0, as in what `watchFile` reports of a missing file. */
export class Stats extends StatsBase<number> {
  readonly #source: Attributes | undefined;

  constructor(source?: Attributes) {
    super();
    this.#source = source;
    const file = source?.kind === undefined ? NOTHING : source;
    this.dev = file.device;
    this.mode = file === NOTHING ? 0 : FILE_TYPE_BITS[file.kind] | file.mode;
    this.nlink = file.links;
    this.uid = file.uid;
    this.gid = file.gid;
    this.rdev = file.kind === 'device' ? (file.deviceType ?? NULL_DEVICE_ID) : 0;
    this.blksize = file === NOTHING ? 0 : IO_BLOCK_SIZE;
    this.ino = file.inode;
    this.size = file.size;
    this.blocks = Math.ceil(file.allocated / SECTOR_SIZE);
    this.atimeMs = toMilliseconds(file.accessed);
    this.mtimeMs = toMilliseconds(file.modified);
    this.ctimeMs = toMilliseconds(file.changed);
    this.birthtimeMs = toMilliseconds(file.born);
    if (!NODE.statsMakeDatesLazily) addDates(this, this.atimeMs, this.mtimeMs, this.ctimeMs, this.birthtimeMs);
  }

  static nanosecondsOf(stats: Stats, time: keyof typeof TIMES): bigint {
    return toNanoseconds(stats.#source?.[TIMES[time]] ?? 0);
  }

  _checkModeProperty(type: number): boolean {
    return (this.mode & S_IFMT) === type;
  }
}

export class BigIntStats extends StatsBase<bigint> {
  declare atimeNs: bigint;
  declare mtimeNs: bigint;
  declare ctimeNs: bigint;
  declare birthtimeNs: bigint;

  constructor(source?: Attributes) {
    super();
    const plain = new Stats(source);
    for (const field of WHOLE_NUMBERS) this[field] = BigInt(plain[field]);
    for (const time of TIME_NAMES) this[`${time}Ms`] = Stats.nanosecondsOf(plain, time) / 1_000_000n;
    for (const time of TIME_NAMES) this[`${time}Ns`] = Stats.nanosecondsOf(plain, time);
    if (NODE.statsMakeDatesLazily) return;
    addDates(this, Number(this.atimeMs), Number(this.mtimeMs), Number(this.ctimeMs), Number(this.birthtimeMs));
  }

  _checkModeProperty(type: number): boolean {
    return (Number(this.mode) & S_IFMT) === type;
  }
}

export function toStats(attributes: Attributes | undefined, bigint: unknown): Stats | BigIntStats {
  return bigint === true ? new BigIntStats(attributes) : new Stats(attributes);
}

const WHOLE_NUMBERS = ['dev', 'mode', 'nlink', 'uid', 'gid', 'rdev', 'blksize', 'ino', 'size', 'blocks'] as const;
const TIME_NAMES = ['atime', 'mtime', 'ctime', 'birthtime'] as const;

const NOTHING: Attributes = {
  kind: 'file',
  device: 0,
  inode: 0,
  mode: 0,
  links: 0,
  uid: 0,
  gid: 0,
  size: 0,
  allocated: 0,
  accessed: 0,
  modified: 0,
  changed: 0,
  born: 0,
  extended: undefined,
};

function addDates(stats: Stats | BigIntStats, accessed: number, modified: number, changed: number, born: number): void {
  stats.atime = new NativeDate(Math.round(accessed));
  stats.mtime = new NativeDate(Math.round(modified));
  stats.ctime = new NativeDate(Math.round(changed));
  stats.birthtime = new NativeDate(Math.round(born));
}

function defineLazily(name: string, make: (stats: Stats | BigIntStats) => unknown): void {
  const keep = (stats: object, value: unknown): unknown => {
    Object.defineProperty(stats, name, {
      value,
      writable: true,
      configurable: true,
      enumerable: NODE.statsListUsedDates,
    });
    return value;
  };
  Object.defineProperty(StatsBase.prototype, name, {
    enumerable: true,
    configurable: true,
    get(this: Stats | BigIntStats) {
      return keep(this, make(this));
    },
    set(this: object, value: unknown) {
      keep(this, value);
    },
  });
}

function toInstant(nanoseconds: bigint): unknown {
  const { Temporal } = globalThis as { Temporal?: { Instant: new (nanoseconds: bigint) => unknown } };
  if (!Temporal) throw codedError(Error, 'ERR_NO_TEMPORAL', 'Temporal is not supported in this environment');
  return new Temporal.Instant(nanoseconds);
}

for (const time of TIME_NAMES) {
  if (NODE.statsMakeDatesLazily) defineLazily(time, (stats) => new NativeDate(Math.round(Number(stats[`${time}Ms`]))));
  if (!NODE.statsHaveInstants) continue;
  defineLazily(`${time}Instant`, (stats) =>
    toInstant(stats instanceof Stats ? Stats.nanosecondsOf(stats, time) : stats[`${time}Ns`]),
  );
}
