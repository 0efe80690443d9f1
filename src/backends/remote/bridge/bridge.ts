import { types } from 'node:util';
import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { Failure } from '../../../engine/errors/failure';
import { canWait, waitFor } from '../../../engine/provider/waiting';
import type { FailureReport, Call, Reply } from './messages';
import { SharedWorker } from './shared-worker';

/** The worker signals each second that it is alive. After this long without a signal, it is ended. */
const WORKER_DEADLINE_MS = 30_000;

const WORKER_ENDED: FailureReport = {
  reason: 'ioError',
  detail: 'The worker thread has ended. Close the file system and open it again',
};

const BasePromise = Promise;

/**
 * Calls a worker from a synchronous primitive. A synchronous caller's thread sleeps until the answer is there. A
 * callback or promise call goes back to the event loop, and keeps the process alive only while it waits.
 */
export class Bridge<Service extends Record<keyof Service, (...args: never[]) => unknown>> {
  readonly #worker: SharedWorker;
  readonly #port: MessagePort;
  readonly #listeners = new Map<number, (reply: Reply) => void>();
  readonly #timeoutHint: string;
  #lastId = 0;
  /** Why there will be no more answers. */
  #end: FailureReport | undefined;

  /** @param timeoutHint Is added to the message when a synchronous call fails with `ETIMEDOUT`. */
  constructor(script: string, timeoutHint = '') {
    this.#timeoutHint = timeoutHint;
    this.#worker = SharedWorker.running(script);
    this.#port = this.#worker.openPort();
    this.#port.on('message', (reply: Reply) => this.#deliver(reply));
    this.#port.on('close', () => this.#failAll(WORKER_ENDED));
    this.#port.unref();
  }

  call<M extends keyof Service & string>(method: M, ...args: Parameters<Service[M]>): ReturnType<Service[M]> | Failure {
    const mayWait = canWait();
    const { value, failure } = mayWait
      ? waitFor(() => new BasePromise<Reply>((resolve) => this.#send(method, args, resolve)))
      : this.#sendAndSleep(method, args);
    // The worker implements `Service`.
    if (!failure) return value as ReturnType<Service[M]>;
    const { reason, detail, code } = failure;
    // Callers compare these three by identity.
    if (reason === 'closed' || reason === 'exists' || reason === 'notFound') return Failure[reason];
    const explained = Failure[reason].because(!mayWait && code === 'ETIMEDOUT' ? detail + this.#timeoutHint : detail);
    return code ? explained.withCode(code) : explained;
  }

  close(): void {
    this.#failAll({ reason: 'closed', detail: '' });
    this.#worker.closePort(this.#port);
  }

  #send(method: string, args: unknown[], listener: (reply: Reply) => void): void {
    const id = ++this.#lastId;
    if (this.#end) return listener({ id, failure: this.#end });
    const buffers = args.filter(types.isUint8Array).map(({ buffer }) => buffer as ArrayBuffer);
    this.#port.postMessage({ id, method, args } satisfies Call, buffers);
    this.#listeners.set(id, listener);
    this.#port.ref();
  }

  #sendAndSleep(method: string, args: unknown[]): Reply {
    const { pulse } = this.#worker;
    let reply: Reply | undefined;
    this.#send(method, args, (answer) => (reply = answer));
    while (reply === undefined) {
      const beat = Atomics.load(pulse, 0);
      const received = receiveMessageOnPort(this.#port);
      if (received) this.#deliver(received.message as Reply);
      else if (beat < 0) this.#failAll(WORKER_ENDED);
      else if (Atomics.wait(pulse, 0, beat, WORKER_DEADLINE_MS) === 'timed-out') this.#worker.end();
    }
    return reply;
  }

  #deliver(reply: Reply): void {
    if (reply.id === 0)
      return this.#failAll({ ...WORKER_ENDED, detail: `${reply.failure?.detail}. ${WORKER_ENDED.detail}` });
    this.#listeners.get(reply.id)?.(reply);
    this.#listeners.delete(reply.id);
    if (this.#listeners.size === 0) this.#port.unref();
  }

  #failAll(failure: FailureReport): void {
    this.#end ??= failure;
    for (const id of [...this.#listeners.keys()]) this.#deliver({ id, failure });
  }
}
