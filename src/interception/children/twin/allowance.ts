import { NativeDate } from '../../../runtime/timers';

const SHARE = 0.15;

/** Keeps repeated work to a small share of the time that passes. */
export class Allowance {
  readonly #burst: number;
  #left: number;
  #lastTime = NativeDate.now();

  /** @param burst How many milliseconds the work may take in a row before any is left out. */
  constructor(burst: number) {
    this.#left = this.#burst = burst;
  }

  /** Does the work, unless it has had its share. */
  spend(work: () => void): void {
    const start = NativeDate.now();
    this.#left = Math.min(this.#burst, this.#left + Math.max(0, start - this.#lastTime) * SHARE);
    if (this.#left >= 0) work();
    this.#lastTime = NativeDate.now();
    this.#left -= this.#lastTime - start;
  }
}
