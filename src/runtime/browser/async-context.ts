// A browser has no asynchronous context. Here a value lasts for the call that sets it, and for the callbacks that this
// call gives to the timers of ./timers.ts. It is lost at an `await`.

let current: ReadonlyMap<object, unknown> = new Map();

function within<T>(context: typeof current, action: () => T): T {
  const outer = current;
  current = context;
  try {
    return action();
  } finally {
    current = outer;
  }
}

export class AsyncLocalStorage<Value> {
  getStore(): Value | undefined {
    // Only `run` stores under this key.
    return current.get(this) as Value | undefined;
  }

  run<T>(value: Value, action: () => T): T {
    return within(new Map(current).set(this, value), action);
  }
}

export const AsyncResource = {
  bind<Args extends unknown[], T>(action: (...args: Args) => T): (...args: Args) => T {
    const context = current;
    return (...args) => within(context, () => action(...args));
  },
};
