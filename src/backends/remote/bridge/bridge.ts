import { types } from 'node:util';
import { MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { Failure } from '../../../engine/errors/failure';
import { canWait, waitFor } from '../../../engine/provider/waiting';
import type { FailureReport, Call, Reply } from './messages';

/** The way to the thread that answers. */
export interface Line {
  readonly port: MessagePort;
  /** Its first number changes with each reply and each sign of life, and is negative once that thread has ended. */
  readonly pulse: Int32Array;
  /** How many milliseconds a synchronous call waits for the pulse to change. */
  readonly deadline: number;
  /** The explanation for the calls after that thread's end. */
  readonly ended: string;
  /** Is called at the deadline. It ends that thread, or gives a failure for this call alone. */
  onSilence(id: number): FailureReport | undefined;
  /** Takes what that thread sends unasked. */
  onNotice?(notice: unknown): void;
  onClose?(): void;
}

const BasePromise = Promise;

/**
 * Calls another thread from a synchronous primitive. A synchronous caller's thread sleeps until the answer is there. A
 * callback or promise call goes back to the event loop, and keeps the process alive only while it waits.
 */
export class Bridge<Service extends Record<keyof Service, (...args: never[]) => unknown>> {
  readonly #line: Line;
  readonly #listeners = new Map<number, (reply: Reply) => void>();
  readonly #timeoutHint: string;
  #lastId = 0;
  /** Why there will be no more answers. */
  #end: FailureReport | undefined;

  /** @param timeoutHint Is added to the message when a synchronous call fails with `ETIMEDOUT`. */
  constructor(line: Line, timeoutHint = '') {
    this.#line = line;
    this.#timeoutHint = timeoutHint;
    line.port.on('message', (reply: Reply) => this.#deliver(reply));
    line.port.on('close', () => this.#noteEnd());
    line.port.unref();
  }

  call<M extends keyof Service & string>(method: M, ...args: Parameters<Service[M]>): ReturnType<Service[M]> | Failure {
    const mayWait = canWait();
    const { value, failure } = mayWait
      ? waitFor(() => new BasePromise<Reply>((resolve) => this.#sendAndGoOn(method, args, resolve)))
      : this.#sendAndSleep(method, args);
    // The other thread implements `Service`.
    if (!failure) return value as ReturnType<Service[M]>;
    const isHinted = !mayWait && failure.code === 'ETIMEDOUT';
    return toFailure(isHinted ? { ...failure, detail: `${failure.detail}${this.#timeoutHint}` } : failure);
  }

  close(): void {
    this.#failAll({ reason: 'closed' });
    this.#line.port.close();
    this.#line.onClose?.();
  }

  #send(method: string, args: unknown[], listener: (reply: Reply) => void): number {
    const id = ++this.#lastId;
    if (this.#end) listener({ id, failure: this.#end });
    else {
      this.#line.port.postMessage({ id, method, args } satisfies Call, movableIn(args));
      this.#listeners.set(id, listener);
    }
    return id;
  }

  #sendAndGoOn(method: string, args: unknown[], listener: (reply: Reply) => void): void {
    if (this.#listeners.has(this.#send(method, args, listener))) this.#line.port.ref();
  }

  #sendAndSleep(method: string, args: unknown[]): Reply {
    const { port, pulse, deadline } = this.#line;
    let reply: Reply | undefined;
    const id = this.#send(method, args, (answer) => (reply = answer));
    while (reply === undefined) {
      const beat = Atomics.load(pulse, 0);
      const received = receiveMessageOnPort(port);
      if (received) this.#deliver(received.message as Reply);
      else if (beat < 0) this.#noteEnd();
      else if (Atomics.wait(pulse, 0, beat, deadline) === 'timed-out') {
        const failure = this.#line.onSilence(id);
        if (failure) this.#deliver({ id, failure });
      }
    }
    return reply;
  }

  #deliver(reply: Reply): void {
    if (reply.id === 0) return reply.failure ? this.#noteEnd(reply.failure.detail) : this.#line.onNotice?.(reply.value);
    this.#listeners.get(reply.id)?.(reply);
    this.#listeners.delete(reply.id);
    if (this.#listeners.size === 0) this.#line.port.unref();
  }

  #noteEnd(cause?: string): void {
    const { ended } = this.#line;
    this.#failAll({ reason: 'ioError', detail: cause === undefined ? ended : `${cause}. ${ended}` });
  }

  #failAll(failure: FailureReport): void {
    this.#end ??= failure;
    for (const id of [...this.#listeners.keys()]) this.#deliver({ id, failure });
  }
}

export function toFailure({ reason, detail, code }: FailureReport): Failure {
  // Callers compare these three by identity.
  if (reason === 'closed' || reason === 'exists' || reason === 'notFound') return Failure[reason];
  const explained = detail === undefined ? Failure[reason] : Failure[reason].because(detail);
  return code ? explained.withCode(code) : explained;
}

/** Bytes and ports are handed over, not copied. */
function movableIn(args: unknown[]): (ArrayBuffer | MessagePort)[] {
  return args.flatMap((each): ArrayBuffer | MessagePort | [] =>
    types.isUint8Array(each) ? (each.buffer as ArrayBuffer) : each instanceof MessagePort ? each : [],
  );
}
