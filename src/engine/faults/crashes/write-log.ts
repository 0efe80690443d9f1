import type { MemoryStore } from '../../memory/memory-store';
import type { Inode } from '../../memory/tree/inode';
import type { Tree } from '../../memory/tree/tree';
import type { Listener, OperationRequest } from '../observer';
import { isChange, type Operation, type TracedOperation } from '../operation';

/** An inode as it was from one moment on. Moments count the operations that changed or synced something. */
export interface Version {
  readonly moment: number;
  readonly node: Inode;
}

/** Directories whose entries one operation changed, as a rename does: the disk has both changes or neither. */
interface Tie {
  readonly moment: number;
  readonly directories: readonly number[];
}

/** Every state that each inode has had since tracking began, and when it was synced. Forks make that cheap. */
export class WriteLog implements Listener {
  moment = 0;
  /** For the inodes that have changed, oldest first. The first is what the disk holds until a sync. */
  readonly versions = new Map<number, Version[]>();
  readonly syncs = new Map<number, number[]>();
  readonly ties: Tie[] = [];
  /** Has all the inodes that never changed. */
  readonly base: Tree;
  #latest: Tree;

  constructor(readonly store: MemoryStore) {
    store.refuseOverlay('Simulating a crash');
    this.base = this.#latest = store.tree.fork();
  }

  /** Records first what look-ups have read in from mounts, so that it does not count as part of the change. */
  before(operation: Operation): void {
    if (isChange(operation)) this.#record();
  }

  after(operation: TracedOperation, file: OperationRequest['file']): void {
    const { op, code } = operation;
    const isSync = code === undefined && (op === 'fsync' || (op === 'write' && file?.isSynchronous === true));
    if (!isSync && !isChange(operation)) return;
    this.moment++;
    this.#record();
    if (!isSync || file?.inode === undefined) return;
    if (!this.syncs.has(file.inode)) this.syncs.set(file.inode, []);
    this.syncs.get(file.inode)?.push(this.moment);
  }

  #record(): void {
    const { moment } = this;
    const previous = this.#latest;
    const present = (this.#latest = this.store.tree.fork());
    const directories: number[] = [];
    for (const number of present.numbersApartFrom(previous)) {
      const [old, node] = [previous.find(number), present.find(number)];
      if (node === undefined) continue;
      if (node.kind === 'directory' && old?.extras?.unread && !node.extras?.unread) {
        this.versions.set(number, [{ moment: 0, node }]);
        continue;
      }
      if (!this.versions.has(number)) this.versions.set(number, old ? [{ moment: 0, node: old }] : []);
      this.versions.get(number)?.push({ moment, node });
      if (node.kind === 'directory' && old?.kind === 'directory' && node.keysApartFrom(old).size > 0) {
        directories.push(number);
      }
    }
    if (directories.length > 1) this.ties.push({ moment, directories });
  }
}
