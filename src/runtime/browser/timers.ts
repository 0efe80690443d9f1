import { AsyncResource } from './async-context';

// Taken at load, because fake timers replace these later and real I/O does not wait for a fake clock.
const native = {
  setTimeout: globalThis.setTimeout.bind(globalThis),
  setInterval: globalThis.setInterval.bind(globalThis),
  clearTimeout: globalThis.clearTimeout.bind(globalThis),
};
export const { Date: NativeDate, Promise: NativePromise } = globalThis;
const { MessageChannel, queueMicrotask } = globalThis;

type Schedule<Result> = <Args extends unknown[]>(callback: (...args: Args) => void, ...args: Args) => Result;

/** Nothing keeps a page alive, so `ref` and `unref` have nothing to do. */
class Timer {
  constructor(readonly id: NodeJS.Timeout) {}

  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }
}

export const setTimeout = (callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]): Timer =>
  new Timer(native.setTimeout(AsyncResource.bind(callback), delay, ...args));

export const setInterval = (callback: () => void, delay: number): Timer =>
  new Timer(native.setInterval(AsyncResource.bind(callback), delay));

export const clearTimeout = (timer: Timer | undefined): void => native.clearTimeout(timer?.id);
export const clearInterval = clearTimeout;

export const nextTick: Schedule<void> = (callback, ...args) =>
  queueMicrotask(AsyncResource.bind(() => callback(...args)));

const immediates = new Map<number, () => void>();
let channel: InstanceType<typeof MessageChannel> | undefined;
let count = 0;

/** A message is the quickest macrotask: browsers hold back a chain of timers by 4 ms each. */
export const setImmediate: Schedule<void> = (callback, ...args) => {
  channel ??= new MessageChannel();
  if (immediates.size === 0) channel.port1.addEventListener('message', runImmediate);
  channel.port1.start();
  immediates.set(
    ++count,
    AsyncResource.bind(() => callback(...args)),
  );
  channel.port2.postMessage(count);
};

function runImmediate(event: Event): void {
  // It is a `MessageEvent`.
  const { data: id } = event as Event & { data: number };
  const run = immediates.get(id)!;
  immediates.delete(id);
  // Outside browsers, a port with a listener keeps the process alive.
  if (immediates.size === 0) channel!.port1.removeEventListener('message', runImmediate);
  run();
}
