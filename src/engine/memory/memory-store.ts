import type { Configuration } from '../config/configuration';
import type { Random } from '../config/random';
import { UnsupportedOperationException } from '../errors/exceptions';
import { Failure } from '../errors/failure';
import { EXECUTE, WRITE, type FileKind, type Ownership, type User } from '../platform/permissions';
import type { Platform } from '../platform/platform';
import type { ChangeEvent, Outcome } from '../provider/provider';
import { roundDown, toMilliseconds, type Timestamp } from '../provider/timestamp';
import type { Directory } from './tree/directory';
import type { Inode } from './tree/inode';
import { lookUp, type Follow, type Location, type Namespace } from './tree/look-up';
import type { Misspellings } from './tree/misspellings';
import type { Tree } from './tree/tree';
import { ChangeBus, type EventType } from './change-bus';
import { readInDirectory } from './operations/mount';
import { findInOverlay, hideLower } from './overlay/lower-directory';
import { FreedNames } from './freed-names';
import { Holds, type ForeignHold, type Hold, type Sharing } from './holds';
import { Identity } from './identity';
import type { StoreState } from './snapshots/snapshot';

const DAY = 24 * 60 * 60 * 1000;

/** The state of one in-memory file system, and the steps that its operations share. */
export class MemoryStore implements Namespace {
  tree: Tree;
  random: Random;
  umask: number;
  workingPaths: ReadonlyMap<string, string>;
  readonly workingDirectory: Hold;
  readonly holds = new Holds();
  /** Those of `holds` that may keep others out: other programs', and files that were opened to share nothing. */
  readonly foreignHolds: ForeignHold[] = [];
  /** The inodes that have no name and are still needed. */
  readonly orphans = new Set<number>();
  readonly changes: ChangeBus;
  readonly identity: Identity;
  readonly freedNames: FreedNames | undefined;
  openFileCount = 0;
  maxOpenFiles: number;
  isOpen = true;
  /** Whether listings leave out what an overlay shows of the lower tree unchanged. */
  listsChangesOnly = false;
  misspellings: Misspellings | undefined = undefined;

  constructor(
    readonly configuration: Configuration,
    readonly platform: Platform,
    state: StoreState,
    user: User,
  ) {
    this.tree = state.tree;
    this.random = state.random;
    this.umask = state.umask;
    this.workingPaths = state.workingPaths;
    this.maxOpenFiles = configuration.maxOpenFiles;
    this.changes = new ChangeBus(configuration.pathType.separator);
    this.identity = new Identity(user);
    const { birthTimeMemory } = platform.rules;
    this.freedNames = birthTimeMemory > 0 ? new FreedNames(birthTimeMemory) : undefined;
    this.workingDirectory = { number: state.workingDirectory, directory: 0, name: '' };
    this.holds.add(this.workingDirectory);
  }

  get user(): User {
    return this.identity.user;
  }

  get workingDirectoryNumber(): number {
    return this.workingDirectory.number;
  }

  now(): Timestamp {
    const time = this.configuration.fileTimeSource();
    const step = this.platform.presentation.timeResolution;
    return step === 1 || (step <= 1e6 && Number.isInteger(time)) ? time : roundDown(time, step);
  }

  locate(path: string, follow: Follow): Location | Failure {
    if (!this.isOpen) return Failure.closed;
    const location = lookUp(this, path, follow);
    if (this.misspellings && !(location instanceof Failure)) {
      this.misspellings.note(location.directory, location.key, location.name);
    }
    return location;
  }

  readIn(directory: Directory): Directory | Failure {
    const current = directory.extras?.lower ? this.tree.edit(directory) : this.tree.directory(directory.number);
    return current.extras?.unread ? readInDirectory(this, current) : current;
  }

  findInOverlay(directory: Directory, name: string, key: string, isOnTheWay: boolean): Inode | Failure {
    return findInOverlay(this, directory, name, key, isOnTheWay);
  }

  get isOverlay(): boolean {
    return this.tree.rootNumbers().some((number) => this.tree.get(number).extras?.lower);
  }

  /** For what needs every file to be in memory. */
  refuseOverlay(action: string): void {
    if (this.isOverlay)
      throw new UnsupportedOperationException(`${action} does not work on an overlay of the real disk.`);
  }

  allows(node: Inode, wanted: number): boolean {
    return this.platform.permissions.allows(this.user, node, wanted);
  }

  checkCanAddTo(directory: Directory): Outcome {
    if (directory.links === 0) return Failure.notFound;
    return this.allows(directory, WRITE | EXECUTE) ? undefined : Failure.accessDenied;
  }

  checkCanRemove(directory: Directory, node: Inode): Outcome {
    if (!this.allows(directory, WRITE | EXECUTE)) return Failure.accessDenied;
    if (!this.platform.permissions.allowsRemoval(this.user, directory, node)) return Failure.notPermitted;
    return this.checkShared(node, 'delete');
  }

  /** Whether the other programs that have the inode open let this one use it so. */
  checkShared(node: Inode, use: Sharing): Outcome {
    if (this.foreignHolds.length === 0 || !this.platform.rules.useLocksNames) return undefined;
    const isWithheld = this.foreignHolds.some(({ number, shares }) => number === node.number && !shares.includes(use));
    return isWithheld ? Failure.busy : undefined;
  }

  ownershipOfNew(kind: FileKind, mode: number, directory: Directory): Ownership {
    return this.platform.permissions.ofNew(this.user, kind, mode, this.umask, directory);
  }

  /** Gives an inode a name at a free location. */
  attach({ directory, key, name }: Location, node: Inode, now: Timestamp, event: ChangeEvent['type']): void {
    const shown = this.configuration.names.display(name);
    this.tree.link(directory, key, shown, node);
    this.#markEntriesChanged(directory, node, now);
    this.changes.tellParent(this.tree, directory.number, shown, node, event);
  }

  /** Removes one of an inode's names. Call `collect` next, unless the inode gets a new name. */
  detach({ directory, key, name }: Location, node: Inode, now: Timestamp): void {
    if (directory.extras?.lower) hideLower(this, directory, name, key);
    this.freedNames?.add({ directory, key }, node, now);
    this.tree.unlink(directory, key, node);
    this.#markEntriesChanged(directory, node, now);
  }

  /**
   * Drops an entry that no program made, a mirror or an unlisted directory, with all below it. No time moves.
   * Returns false, and drops nothing, if a program has changed any of them.
   */
  discard(directory: Directory, key: string, node: Inode): boolean {
    const { tree } = this;
    const isSpare = ({ extras }: Inode): unknown => extras?.isMirror || extras?.isUnlisted;
    const nodes = isSpare(node) ? tree.subtreeOf(node) : undefined;
    if (!nodes?.every(isSpare)) return false;
    for (const each of nodes.reverse()) {
      if (each === node) tree.unlink(directory, key, node);
      else tree.unlink(tree.directory(each.parent), this.configuration.names.canonical(each.name), each);
      this.collect(each.number);
    }
    return true;
  }

  /** Frees an inode that has lost its last name, unless it is still needed. */
  collect(number: number): void {
    for (let node = this.tree.get(number); node.links === 0;) {
      if (this.#isNeeded(node)) return void this.orphans.add(node.number);
      this.orphans.delete(node.number);
      this.tree.free(node);
      this.changes.tellSelf(node, 'deleted');
      if (node.kind !== 'directory' || !this.orphans.has(node.parent)) return;
      node = this.tree.get(node.parent);
    }
  }

  release(hold: Hold): void {
    this.holds.remove(hold);
    if (this.orphans.size > 0) this.collect(hold.number);
  }

  /** As a `relatime` mount does: only if the access time is not after the other times, or is a day old. */
  markAccessed(node: Inode, now = this.now()): void {
    if (now === node.accessed) return;
    const accessed = toMilliseconds(node.accessed);
    const isCurrent = accessed > toMilliseconds(node.modified) && accessed > toMilliseconds(node.changed);
    if (!isCurrent || toMilliseconds(now) - accessed >= DAY) this.tree.edit(node).accessed = now;
  }

  /** Tells the watchers of an inode, and of the directory by which it was reached, that it changed. */
  announce(node: Inode, via: Pick<Hold, 'directory' | 'name'>, type: EventType): void {
    if (node.kind !== 'directory') this.changes.tellParent(this.tree, via.directory, via.name, node, type);
    else if (!node.isRoot) this.changes.tellParent(this.tree, node.parent, node.name, node, type);
    this.changes.tellSelf(node, type);
  }

  #markEntriesChanged(directory: Directory, node: Inode, now: Timestamp): void {
    const own = this.tree.edit(directory);
    own.modified = now;
    own.markChanged(now);
    this.tree.edit(node).markChanged(now);
  }

  /** A deleted directory is also needed by a deleted child, whose `..` still leads to it. */
  #isNeeded(node: Inode): boolean {
    if (this.holds.on(node.number).size > 0) return true;
    if (node.kind !== 'directory') return false;
    for (const number of this.orphans) {
      const orphan = this.tree.get(number);
      if (orphan.kind === 'directory' && orphan.parent === node.number) return true;
    }
    return false;
  }
}

/** The name that a location's entry is stored under, which may differ from the path's spelling. */
export function storedName({ configuration }: MemoryStore, { directory, key, name }: Location): string {
  return configuration.names.isExact ? name : (directory.get(key)?.name ?? name);
}
