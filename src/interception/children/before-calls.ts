import type { Call } from '../../engine/node/forms';

/** Has one object call `action` before each call of a method. A listener would change what a stream or an error does. */
export function beforeCalls(object: object | null | undefined, method: string, action: Call): void {
  const original: unknown = object && Reflect.get(object, method);
  if (typeof original !== 'function') return;
  const value = function (this: unknown, ...args: unknown[]): unknown {
    action(...args);
    return original.apply(this, args);
  };
  Object.defineProperty(object, method, { value, writable: true, configurable: true });
}
