import type { Listener } from '../../faults/observer';
import type { FileSystem } from '../file-system';

/** What an explorer's case leaves open. It would take space, locks and names from the next case, so it is closed. */
export class Leftovers implements Listener {
  readonly #files: { revoke(): void }[] = [];
  readonly #cleanUps: Set<() => void>;
  readonly #earlier: ReadonlySet<() => void>;
  readonly #disk: FileSystem;

  constructor(disk: FileSystem) {
    this.#disk = disk;
    this.#cleanUps = disk.face.cleanUps;
    this.#earlier = new Set(this.#cleanUps);
  }

  /** The same function, but what it opens is noted. */
  watch<Args extends unknown[]>(action: (...args: Args) => unknown): (...args: Args) => Promise<void> {
    const { listeners } = this.#disk.observer;
    return async (...args) => {
      listeners.add(this);
      try {
        await action(...args);
      } finally {
        listeners.delete(this);
      }
    };
  }

  opened(file: { revoke(): void }): void {
    this.#files.push(file);
  }

  close(): void {
    for (const file of this.#files.splice(0)) file.revoke();
    for (const cleanUp of [...this.#cleanUps]) if (!this.#earlier.has(cleanUp)) cleanUp();
  }
}
