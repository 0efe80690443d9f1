import { onHost } from '../../../backends/host/on-host';
import { Bridge, toFailure } from '../../../backends/remote/bridge/bridge';
import { IllegalStateException } from '../../../engine/errors/exceptions';
import { Failure } from '../../../engine/errors/failure';
import type { ChangeEvent, Subscription } from '../../../engine/provider/provider';
import { blocking, canWait, once, waitFor } from '../../../engine/provider/waiting';
import { clearInterval, NativePromise, setInterval } from '../../../runtime/timers';
import { printError } from '../../escapes';
import type { Target } from '../../target';
import { GIVEN_UP, LATER, type FileCalls, type Invitation, type Manner, type Notice, type Service } from '../protocol';
import { EXPECTED, FOLLOWERS, TURN, UNKNOWN } from '../signals';
import { LinkedTarget, RefusingTarget } from './linked-target';

/** Whose files a call is for. */
export type Place = Omit<Manner, 'ticket'>;

type AfterManner<M extends keyof FileCalls> = Parameters<FileCalls[M]> extends [Manner, ...infer Rest] ? Rest : never;

/** How long a worker that was started at load waits to learn whether the file's tests will share their files. */
const LOAD_WAIT_MS = 1000;
const CHECK_INTERVAL_MS = 250;

/**
 * A worker's end of the bridge to the tests' thread. Even an asynchronous call sleeps for its answer, which mostly comes
 * at once, so calls keep their order and each has a deadline. Only one that a fault rule delays goes on waiting.
 */
export class Link {
  readonly starter: LinkedTarget | undefined;
  readonly #invitation: Invitation;
  readonly #bridge: Bridge<Service>;
  readonly #listeners = new Map<number, (notice: Notice) => void>();
  #lastTicket = 0;
  #turn: { readonly number: number; readonly target: Target | undefined } | undefined;
  #lastLinked: LinkedTarget | undefined;
  #hasWaitedForLoad = false;
  /** After a call was given up, the next ones fail far sooner for as long as the pulse stays at this beat. */
  #silence: { readonly beat: number; readonly failure: Failure } | undefined;

  constructor(invitation: Invitation) {
    const { port, pulse, deadline, starter } = invitation;
    this.#invitation = invitation;
    this.#bridge = new Bridge({
      ...{ port, pulse, deadline, ended: 'The test’s thread has ended' },
      onSilence: (id) => this.#giveUp(id),
      onNotice: (notice) => this.#listeners.get((notice as Notice).ticket)?.(notice as Notice),
    });
    this.starter = this.#lastLinked = starter && new LinkedTarget(this, starter);
  }

  /** Where this thread's calls go now. Nothing stands for the real disk. */
  target(): Target | undefined {
    const number = Atomics.load(this.#invitation.signals, TURN);
    // Asking reads `process.platform` and the like, which would lead back here.
    return number === this.#turn?.number ? this.#turn.target : onHost(true, () => this.#targetInTurn(number));
  }

  /** Whether a target is one that the tests' thread holds, and not one of this thread's own. */
  owns(target: Target): boolean {
    return target instanceof LinkedTarget || target instanceof RefusingTarget;
  }

  call<M extends keyof Service>(method: M, ...args: Parameters<Service[M]>): ReturnType<Service[M]> | Failure {
    const { pulse, deadline } = this.#invitation;
    if (this.#silence && Atomics.wait(pulse, 0, this.#silence.beat, deadline / 10) === 'timed-out')
      return this.#silence.failure;
    this.#silence = undefined;
    return blocking(() => this.#bridge.call(method, ...args));
  }

  /** As `call`, for what has no way to return a failure. */
  ask<M extends keyof Service>(method: M, ...args: Parameters<Service[M]>): ReturnType<Service[M]> {
    const result = this.call(method, ...args);
    if (result instanceof Failure) throw new IllegalStateException(`heapfs: ${result.detail ?? result.reason}.`);
    return result;
  }

  /** Makes a primitive's call once, however often the step around it runs. `T` is what `FileCalls` says of it. */
  perform<T, M extends keyof FileCalls>(place: Place, method: M, ...args: AfterManner<M>): T | Failure {
    const { ticket, result } = once(method, () => {
      const manner = { ...place, ticket: canWait() ? ++this.#lastTicket : undefined };
      return { ...manner, result: this.call(method, ...([manner, ...args] as unknown as Parameters<Service[M]>)) };
    });
    return (result === LATER ? waitFor(() => this.#resultOf(ticket!)) : result) as T | Failure;
  }

  watch(
    place: Place,
    path: string,
    recursive: boolean,
    listener: (event: ChangeEvent) => void,
  ): Subscription | Failure {
    const ticket = ++this.#lastTicket;
    const failure = this.call('watch', { ...place, ticket: undefined }, ticket, path, recursive);
    if (failure instanceof Failure) return failure;
    this.#listeners.set(ticket, ({ event }) => listener(event!));
    return { close: () => void (this.#listeners.delete(ticket) && this.call('unwatch', ticket)) };
  }

  #targetInTurn(number: number): Target | undefined {
    const answer = this.starter || this.#isExpected() ? this.call('whose') : undefined;
    if (answer instanceof Failure)
      return new RefusingTarget({ refusal: `heapfs: ${answer.detail}.`, code: answer.code });
    if (answer && 'id' in answer && answer.id !== this.#lastLinked?.id)
      this.#lastLinked = new LinkedTarget(this, answer);
    this.#turn = { number, target: answer && ('id' in answer ? this.#lastLinked : new RefusingTarget(answer)) };
    return this.#turn.target;
  }

  #isExpected(): boolean {
    const { signals } = this.#invitation;
    if (!this.#hasWaitedForLoad) Atomics.wait(signals, FOLLOWERS, UNKNOWN, LOAD_WAIT_MS);
    this.#hasWaitedForLoad = true;
    return Atomics.load(signals, FOLLOWERS) === EXPECTED;
  }

  /** The timer also keeps this thread alive, as a real call that is under way would. */
  #resultOf(ticket: number): Promise<unknown> {
    return new NativePromise((resolve) => {
      const finish = (result: unknown): void => {
        clearInterval(timer);
        this.#listeners.delete(ticket);
        resolve(result);
      };
      const timer = setInterval(() => {
        const failure = this.call('checkWaiting');
        if (failure) finish(failure);
      }, CHECK_INTERVAL_MS);
      this.#listeners.set(ticket, ({ value, failure }) => finish(failure ? toFailure(failure) : value));
    });
  }

  #giveUp(id: number): Failure {
    const { pulse, deadline } = this.#invitation;
    const detail =
      `the test’s thread holds this worker’s files, and has not answered for ${deadline} ms. It cannot while it is ` +
      'busy, as in a loop or in execSync. Wait for the worker with await or Atomics.wait, or raise HEAPFS_WORKER_TIMEOUT';
    // That thread may never come to hear of this one's error.
    printError(`heapfs: ${detail}.`);
    this.#silence = { beat: Atomics.load(pulse, 0), failure: Failure.ioError.because(detail).withCode('ETIMEDOUT') };
    Atomics.store(pulse, GIVEN_UP, id);
    return this.#silence.failure;
  }
}
