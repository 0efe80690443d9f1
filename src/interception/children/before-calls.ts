import type { Call } from '../../engine/node/forms';
import { defineMember } from '../mirror';

/** Has one object call `action` before each call of a method. A listener would change what a stream or an error does. */
export function beforeCalls(object: object | null | undefined, method: string, action: Call): void {
  const original: unknown = object && Reflect.get(object, method);
  if (typeof original !== 'function') return;
  defineMember(object!, method, function (this: unknown, ...args: unknown[]): unknown {
    action(...args);
    return (original as Call).apply(this, args);
  });
}
