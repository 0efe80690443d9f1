import { Random } from '../../../config/random';
import type { HeapDisk } from '../../disk/heap-disk';
import { RegularFile } from '../../disk/regular-file';
import { InvalidSnapshotException } from '../../../errors/exceptions';
import { quote } from '../../../errors/illegal-argument';
import { PathType } from '../../../path/path-type';
import type { Ownership } from '../../../platform/permissions';
import { platforms } from '../../../platform/platforms';
import { Snapshot } from '../snapshot';
import { assemble } from '../assemble';
import type { Part } from '../part';
import type { MemoryStore } from '../../memory-store';
import { unseal } from './envelope';
import { checkIndex, FIRST_ROOT, type Extent, type SavedIndex, type SavedInode } from './index-format';
import { decodeValue } from './values';

/** The snapshot that saved bytes make for `store`, which stays as it is. It may have another configuration. */
export function openSaved(bytes: Uint8Array, store: MemoryStore): Snapshot {
  store.refuseOverlay('Restoring a saved state');
  const { index: unchecked, data } = unseal(bytes);
  const index = checkIndex(unchecked, data.length);
  checkFits(index, store);
  const adapter = new Adapter(index, store);

  const parts = new Map<number, Part>();
  let at = 0;
  for (const inode of index.inodes) {
    const start = at;
    if (inode.kind === 'file') for (const [, length] of inode.extents) at += length;
    parts.set(adapter.numberFor(inode.number), adapter.partFor(inode, data.subarray(start, at)));
  }
  return new Snapshot(store.configuration, {
    tree: assemble(store, (number) => parts.get(number)),
    random: Random.fromSeed(store.configuration.seed),
    umask: index.umask,
    workingDirectory: adapter.numberFor(index.workingDirectory),
    workingPaths: new Map(adapter.keepsPaths ? index.workingPaths : []),
  });
}

/** Before anything is allocated. */
function checkFits({ inodes }: SavedIndex, { tree: { disk }, platform }: MemoryStore): void {
  const { blockSize } = disk;
  let blocks = 0;
  for (const inode of inodes) {
    if (inode.streams !== undefined && platform.rules.streamSeparator === undefined) {
      throw doesNotFit('it has alternate data streams, which only Windows has');
    }
    if (inode.kind !== 'file') continue;
    if (inode.size > platform.limits.fileSize) throw doesNotFit(`a file of ${inode.size} bytes is too large here`);
    let counted = 0;
    for (const [position, length] of inode.extents) {
      const end = Math.ceil((position + length) / blockSize);
      blocks += end - Math.max(counted, Math.floor(position / blockSize));
      counted = end;
    }
  }
  if (blocks <= disk.maxBlockCount) return;
  throw doesNotFit(`it needs ${blocks * blockSize} bytes, and the disk has ${disk.getTotalSpace()}. See setMaxSize()`);
}

function doesNotFit(why: string): Error {
  return new InvalidSnapshotException(`The saved state does not fit this file system: ${why}.`);
}

/** Turns saved inodes into parts. Between Windows and the others, it translates roots, modes and link targets. */
class Adapter {
  /** Whether paths are written here as they were there. */
  readonly keepsPaths: boolean;
  /** For each saved root, the number of the one that stands for it here. */
  readonly #roots: readonly number[];
  readonly #index: SavedIndex;
  readonly #store: MemoryStore;

  constructor(index: SavedIndex, store: MemoryStore) {
    this.#index = index;
    this.#store = store;
    const { configuration, tree } = store;
    const known = index.roots.map((root) => tree.root(configuration.names.canonical(root))?.number);
    this.keepsPaths = known.every((number) => number !== undefined) && !this.#crossesFamilies;
    this.#roots = known.map((number, at) => {
      if (number !== undefined && known.indexOf(number) === at) return number;
      if (known.length === 1) return FIRST_ROOT;
      throw doesNotFit(`it has the root ${quote(index.roots[at])}. Add it with setRoots()`);
    });
  }

  /** Inodes keep their numbers, unless further roots have taken them. */
  numberFor(saved: number): number {
    return this.#roots[saved - FIRST_ROOT] ?? saved + this.#store.configuration.roots.length - this.#roots.length;
  }

  partFor(inode: SavedInode, bytes: Uint8Array): Part {
    const [accessed, modified, changed, born] = inode.times;
    const attributes = inode.attributes && new Map(inode.attributes.map(([name, value]) => [name, decodeValue(value)]));
    const streams = inode.streams === undefined ? undefined : this.numberFor(inode.streams);
    const common = {
      ...this.#ownershipFor(inode),
      accessed: BigInt(accessed),
      modified: BigInt(modified),
      changed: BigInt(changed),
      born: BigInt(born),
      extras: (attributes ?? streams) === undefined ? undefined : { attributes, dataStreams: streams },
    };
    if (inode.kind === 'link') {
      const extras = inode.system ? { ...common.extras, isSystemLink: true } : common.extras;
      return { ...common, extras, kind: 'link', target: this.#targetFor(inode.target), type: inode.type };
    }
    if (inode.kind === 'file')
      return { ...common, kind: 'file', contentOn: (disk) => toContent(disk, inode.size, inode.extents, bytes) };
    return {
      ...common,
      kind: 'directory',
      entries: inode.entries.map(([name, number]) => [name, this.numberFor(number)]),
    };
  }

  get #crossesFamilies(): boolean {
    return platforms[this.#index.platform].paths !== this.#store.platform.paths;
  }

  /** All that both families know is whether a file is read-only. */
  #ownershipFor({ kind, mode, uid, gid }: SavedInode): Ownership {
    if (!this.#crossesFamilies) return { mode, uid, gid };
    const { platform, configuration } = this.#store;
    const { user, umask } = configuration;
    return platform.permissions.ofNew(user, kind, kind === 'file' ? mode : 0o777, umask, { ...user, mode: 0 });
  }

  #targetFor(target: string): string {
    if (!this.#crossesFamilies) return target;
    const { pathType, roots } = this.#store.configuration;
    const { root, names } = (pathType === PathType.windows() ? PathType.unix() : PathType.windows()).split(target);
    return pathType.format(root === null ? null : roots[0]!, names);
  }
}

function toContent(disk: HeapDisk, size: number, extents: readonly Extent[], bytes: Uint8Array): RegularFile {
  const content = new RegularFile(disk);
  let at = 0;
  for (const [position, length] of extents) content.writeFrom(position, bytes.subarray(at, (at += length)));
  content.resize(size);
  return content;
}
