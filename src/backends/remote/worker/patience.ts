import { setTimeout as sleep } from 'node:timers/promises';
import type { Tuning } from '../protocol';
import { Fault, toFault } from './fault';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;

/** How long a server is waited for, and how often it is asked again. */
export class Patience {
  readonly #tuning: Tuning;

  constructor(tuning: Tuning) {
    this.#tuning = tuning;
  }

  /** Gives up on `work`, and aborts it, after the time-out. A silent server is not asked again, so that is the limit. */
  within<T>(work: Promise<T>, controller: AbortController): Promise<T> {
    const { timeout } = this.#tuning;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(new Fault('ioError', `The server was silent for ${timeout} ms`, { code: 'ETIMEDOUT' }));
        controller.abort();
      }, timeout);
      void work.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  /** For a request that does no harm if it is carried out twice. */
  repeatable<T>(request: () => Promise<T>): Promise<T> {
    return this.#retry(request, (fault) => fault.retry !== 'none');
  }

  /** For any other: it is sent again only if it is certain not to have been carried out. */
  unrepeatable<T>(request: () => Promise<T>): Promise<T> {
    return this.#retry(request, (fault) => fault.retry === 'all');
  }

  async #retry<T>(request: () => Promise<T>, isWorthIt: (fault: Fault) => boolean): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await request();
      } catch (error) {
        const fault = toFault(error);
        if (attempt >= this.#tuning.retries || !isWorthIt(fault)) {
          // Tries do not multiply where one request is part of another.
          fault.retry = 'none';
          throw fault;
        }
      }
      // The spread keeps rivals for one file from meeting again.
      await sleep(Math.min(FIRST_PAUSE_MS * 2 ** attempt, LONGEST_PAUSE_MS) * (0.5 + Math.random()));
    }
  }
}
