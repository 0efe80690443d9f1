import { emitWarning } from '../../../runtime/process';
import { codedError } from '../errors/coded-errors';

/** How many events are kept for a busy loop, and what becomes of more. */
export interface Backlog {
  readonly limit: number;
  readonly overflow: 'drop' | 'warn' | 'fail';
}

/** Hands a watcher's events to the loop over `fs.promises.watch`, and keeps those that come while the loop is busy. */
export class Inbox {
  readonly #backlog: Backlog;
  readonly #kept: object[] = [];
  /** Set while the loop waits. */
  #handOver: ((event: object | undefined) => void) | undefined;
  #state: 'open' | 'closed' | 'overflowed' = 'open';

  constructor(backlog: Backlog) {
    this.#backlog = backlog;
  }

  put(event: object): void {
    const { limit, overflow } = this.#backlog;
    if (this.#handOver && (limit > 0 || overflow === 'drop')) this.#handOver(event);
    else if (this.#kept.length < limit) this.#kept.push(event);
    else if (overflow === 'warn') emitWarning('fs.watch maxQueue exceeded');
    else if (overflow === 'fail') this.close('overflowed');
  }

  close(state: 'closed' | 'overflowed' = 'closed'): void {
    if (this.#state === 'open') this.#state = state;
    this.#handOver?.(undefined);
  }

  /** The next event, or `undefined` if there will be none. */
  async take(): Promise<object | undefined> {
    let event = this.#kept.shift();
    if (event === undefined && this.#state === 'open') {
      event = await new Promise((resolve) => {
        this.#handOver = (given) => {
          this.#handOver = undefined;
          resolve(given);
        };
      });
    }
    if (this.#state !== 'overflowed') return event;
    throw codedError(Error, 'ERR_FS_WATCH_QUEUE_OVERFLOW', `fs.watch() queued more than ${this.#backlog.limit} events`);
  }
}
