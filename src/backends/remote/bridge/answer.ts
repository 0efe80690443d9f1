import { types } from 'node:util';
import type { MessagePort } from 'node:worker_threads';
import type { Call, FailureReport, Reply } from './messages';

const PULSE_LIMIT = 2 ** 30;

/** The answering end of a bridge. */
export interface Answerer {
  readonly port: MessagePort;
  readonly pulse: Int32Array;
  /** Has the methods that the bridge calls. */
  readonly service: object;
  readonly report: (error: unknown) => FailureReport;
}

/** Makes a call and sends its reply. Unless the method gives a promise, that needs no event loop. */
export function answer({ port, pulse, service, report }: Answerer, { id, method, args }: Call): void {
  const fail = (error: unknown): void => {
    port.postMessage({ id, failure: report(error) } satisfies Reply);
    beat(pulse);
  };
  const succeed = (value: unknown): void => {
    port.postMessage({ id, value } satisfies Reply, types.isUint8Array(value) ? [value.buffer as ArrayBuffer] : []);
    beat(pulse);
  };
  try {
    // The bridge's types have matched the arguments to the method.
    const value = (Reflect.get(service, method) as (...args: unknown[]) => unknown).apply(service, args);
    if (types.isPromise(value)) value.then(succeed).catch(fail);
    else succeed(value);
  } catch (error) {
    fail(error);
  }
}

/** Wakes the threads that sleep on the pulse. One that has ended stays negative. */
export function beat(pulse: Int32Array): void {
  const last = Atomics.load(pulse, 0);
  Atomics.compareExchange(pulse, 0, last, last < 0 ? last : (last + 1) % PULSE_LIMIT);
  Atomics.notify(pulse, 0);
}
