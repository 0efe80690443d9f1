import { setTimeout as sleep } from 'node:timers/promises';
import type { Tuning } from '../protocol';
import { RequestError, toRequestError } from './request-error';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;

/** How long a server is waited for, and how often it is asked again. */
export class Patience {
  readonly #tuning: Tuning;

  constructor(tuning: Tuning) {
    this.#tuning = tuning;
  }

  /** Aborts `work` after the time-out. That error is never retried. */
  within<T>(work: Promise<T>, controller: { abort(): void }): Promise<T> {
    const { timeout } = this.#tuning;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(new RequestError('ioError', `The server was silent for ${timeout} ms`, { code: 'ETIMEDOUT' }));
        controller.abort();
      }, timeout);
      void work.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  /** For a request that does no harm if it is carried out twice. */
  repeatable<T>(request: () => Promise<T>): Promise<T> {
    return this.#retry(request, (error) => error.retry !== 'none');
  }

  /** For any other: it is sent again only if it is certain not to have been carried out. */
  unrepeatable<T>(request: () => Promise<T>): Promise<T> {
    return this.#retry(request, (error) => error.retry === 'all');
  }

  async #retry<T>(request: () => Promise<T>, isWorthIt: (error: RequestError) => boolean): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      let asked: number;
      try {
        return await request();
      } catch (thrown) {
        const error = toRequestError(thrown);
        asked = error.retryAfter ?? 0;
        if (attempt >= this.#tuning.retries || !isWorthIt(error) || asked > this.#tuning.timeout) {
          // An outer retry loop must not start these tries all over again.
          error.retry = 'none';
          throw error;
        }
      }
      // The pause is random, so that two clients which collided do not collide again.
      await sleep(Math.max(asked, Math.min(FIRST_PAUSE_MS * 2 ** attempt, LONGEST_PAUSE_MS) * (0.5 + Math.random())));
    }
  }
}
