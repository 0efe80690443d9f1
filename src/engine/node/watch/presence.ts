import { clearInterval, setInterval } from '../../../runtime/timers';
import { MAX_INT32 } from '../arguments/checks';
import type { ProcessState } from '../context';

/** What each running watcher holds: a timer that keeps the process alive, and an entry that stops it at `disk.close()`. */
export class Presence {
  /** It exists only to be `ref`ed. */
  readonly #timer = setInterval(() => {}, MAX_INT32);
  readonly #state: ProcessState;
  readonly #stop: () => void;

  constructor(state: ProcessState, stop: () => void, isPersistent: boolean) {
    this.#state = state;
    this.#stop = stop;
    state.cleanUps.add(stop);
    this.keepAlive(isPersistent);
  }

  keepAlive(isWanted: boolean): void {
    if (isWanted) this.#timer.ref();
    else this.#timer.unref();
  }

  end(): void {
    clearInterval(this.#timer);
    this.#state.cleanUps.delete(this.#stop);
  }
}
