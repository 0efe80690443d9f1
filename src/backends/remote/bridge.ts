import { types } from 'node:util';
import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { Failure } from '../../engine/errors/failure';
import { canWait, waitFor } from '../../engine/provider/waiting';
import type { FaultReport, Reply, Request, Service } from './protocol';
import { SharedWorker } from './shared-worker';

/** The worker keeps the server's deadlines, and gives a sign of life each second. This one is for the worker itself. */
const WORKER_DEADLINE_MS = 30_000;

const WORKER_ENDED: FaultReport = {
  reason: 'ioError',
  detail: 'The worker thread that speaks to the server has ended. Close the file system and open it again',
};

const BLOCKED_SERVER_HINT =
  '. If the server runs in this thread, it cannot answer a synchronous call: use promises, or another process';

const BasePromise = Promise;

/**
 * Calls a worker from a synchronous primitive. A synchronous caller's thread sleeps until the answer is there. A
 * callback or promise call goes back to the event loop, and keeps the process alive only while it waits.
 */
export class Bridge {
  readonly #worker: SharedWorker;
  readonly #port: MessagePort;
  readonly #listeners = new Map<number, (reply: Reply) => void>();
  #lastId = 0;
  /** Why there will be no more answers. */
  #end: FaultReport | undefined;

  constructor(script: string) {
    this.#worker = SharedWorker.running(script);
    this.#port = this.#worker.openPort();
    this.#port.on('message', (reply: Reply) => this.#deliver(reply));
    this.#port.on('close', () => this.#failAll(WORKER_ENDED));
    this.#port.unref();
  }

  call<M extends keyof Service>(method: M, ...args: Parameters<Service[M]>): ReturnType<Service[M]> | Failure {
    const mayWait = canWait();
    const { value, fault } = mayWait
      ? waitFor(() => new BasePromise<Reply>((resolve) => this.#send(method, args, resolve)))
      : this.#sendAndSleep(method, args);
    // The worker implements `Service`.
    if (!fault) return value as ReturnType<Service[M]>;
    const hint = !mayWait && fault.code === 'ETIMEDOUT' ? BLOCKED_SERVER_HINT : '';
    return toFailure({ ...fault, detail: fault.detail + hint });
  }

  close(): void {
    this.#failAll({ reason: 'closed', detail: '' });
    this.#worker.closePort(this.#port);
  }

  #send(method: keyof Service, args: unknown[], listener: (reply: Reply) => void): void {
    const id = ++this.#lastId;
    if (this.#end) return listener({ id, fault: this.#end });
    const buffers = args.filter(types.isUint8Array).map(({ buffer }) => buffer as ArrayBuffer);
    this.#port.postMessage({ id, method, args } satisfies Request, buffers);
    this.#listeners.set(id, listener);
    this.#port.ref();
  }

  #sendAndSleep(method: keyof Service, args: unknown[]): Reply {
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
      return this.#failAll({ ...WORKER_ENDED, detail: `${reply.fault?.detail}. ${WORKER_ENDED.detail}` });
    this.#listeners.get(reply.id)?.(reply);
    this.#listeners.delete(reply.id);
    if (this.#listeners.size === 0) this.#port.unref();
  }

  #failAll(fault: FaultReport): void {
    this.#end ??= fault;
    for (const id of [...this.#listeners.keys()]) this.#deliver({ id, fault });
  }
}

function toFailure({ reason, detail, code }: FaultReport): Failure {
  // The faces know these by their constants.
  if (reason === 'closed' || reason === 'exists' || reason === 'notFound') return Failure[reason];
  const failure = Failure[reason].because(detail);
  return code ? failure.withCode(code) : failure;
}
