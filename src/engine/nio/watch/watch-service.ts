import {
  ClosedWatchServiceException,
  IllegalArgumentException,
  ProviderMismatchException,
} from '../../errors/exceptions';
import { illegalArgument, requireOneOf } from '../../errors/illegal-argument';
import { clearTimeout, setTimeout } from '../../../runtime/timers';
import { StandardWatchEventKinds, type WatchEventKind } from '../constants';
import type { Face } from '../face';
import { fileKeyOf } from '../file-key';
import type { Path } from '../path';
import { WatchKey } from './watch-key';

const LONGEST_TIMER = 2 ** 31 - 1;

interface Waiter {
  resolve(key: WatchKey): void;
  reject(error: Error): void;
}

const closedError = (): Error => new ClosedWatchServiceException('The watch service is closed.');

/** Hands out the keys of the directories that have changed. A key is ready when the call that made the change returns. */
export class WatchService implements Disposable {
  readonly #face: Face;
  /** By the directory's file key. */
  readonly #keys = new Map<string, WatchKey>();
  readonly #ready: WatchKey[] = [];
  readonly #waiters = new Set<Waiter>();
  readonly #cleanUp = (): void => this.close();
  #isOpen = true;

  /** @internal */
  constructor(face: Face) {
    face.requireOpen();
    this.#face = face;
    face.cleanUps.add(this.#cleanUp);
  }

  /** The next key that has events, or `null` if none has. */
  poll(): WatchKey | null;
  /** Waits up to `timeout` milliseconds of real time, whatever fake timers do. */
  poll(timeout: number): Promise<WatchKey | null>;
  poll(timeout?: number): WatchKey | null | Promise<WatchKey | null> {
    if (timeout !== undefined) return this.#pollFor(timeout);
    if (!this.#isOpen) throw closedError();
    return this.#ready.shift() ?? null;
  }

  /** The next key that has events, as soon as one has. Closing the service rejects it. */
  take(): Promise<WatchKey> {
    return new Promise((resolve, reject) => this.#wait({ resolve, reject }));
  }

  /** Cancels all keys and ends all waits. Closing twice is harmless. */
  close(): void {
    this.#isOpen = false;
    this.#face.cleanUps.delete(this.#cleanUp);
    for (const key of this.#keys.values()) key.cancel();
    for (const waiter of this.#waiters) waiter.reject(closedError());
    this.#waiters.clear();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  register(face: Face, directory: Path, kinds: readonly WatchEventKind[]): WatchKey {
    if (face !== this.#face) throw new ProviderMismatchException('The watch service is of another file system.');
    if (!this.#isOpen) throw closedError();
    for (const kind of kinds) requireOneOf('A kind of event', kind, Object.values(StandardWatchEventKinds));
    if (kinds.every((kind) => kind === 'OVERFLOW')) throw new IllegalArgumentException('No events to register.');
    const attributes = face.stat(directory, true);
    if (attributes.kind !== 'directory') throw face.error('notDirectory', 'watch', directory);

    const id = fileKeyOf(attributes);
    // After a `restore`, a new directory can have the file key of one that was watched.
    const known = this.#keys.get(id);
    const key = known?.isValid()
      ? known
      : new WatchKey(face, directory, {
          enqueue: (ready) => this.#enqueue(ready),
          forget: () => this.#keys.delete(id),
        });
    key.listen(directory, kinds);
    this.#keys.set(id, key);
    return key;
  }

  #enqueue(key: WatchKey): void {
    const [waiter] = this.#waiters;
    if (waiter === undefined) return void this.#ready.push(key);
    this.#waiters.delete(waiter);
    waiter.resolve(key);
  }

  #wait(waiter: Waiter): void {
    const key = this.poll();
    if (key) waiter.resolve(key);
    else this.#waiters.add(waiter);
  }

  async #pollFor(timeout: number): Promise<WatchKey | null> {
    if (typeof timeout !== 'number' || Number.isNaN(timeout)) throw illegalArgument('timeout', 'milliseconds', timeout);
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise((resolve, reject) => {
        const waiter = { resolve, reject };
        const giveUp = (): void => {
          this.#waiters.delete(waiter);
          resolve(null);
        };
        this.#wait(waiter);
        timer = setTimeout(giveUp, Math.max(0, Math.min(timeout, LONGEST_TIMER)));
      });
    } finally {
      clearTimeout(timer);
    }
  }
}
