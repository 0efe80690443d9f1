import { isOnHost } from '../backends/host/on-host';
import { defineMember } from './mirror';
import { takers } from './target';

type Listener = ((...args: unknown[]) => unknown) & { listener?: Listener };
type Add = (this: unknown, event: string | symbol, listener: Listener) => unknown;
type Emit = (this: unknown, event: string | symbol, ...args: unknown[]) => boolean;

/** Each way to add a listener, with the one that it is made of. */
const ADDERS = {
  on: 'on',
  addListener: 'on',
  once: 'on',
  prependListener: 'prependListener',
  prependOnceListener: 'prependListener',
};

const exitActions: (() => void)[] = [];

/** Calls `action` when the process exits, after the program's own listeners. */
export function afterExit(action: () => void): void {
  exitActions.push(action);
}

/**
 * A listener on `process` is called from wherever its event arises. This keeps one that a test adds with that test's
 * files, and keeps the others away from whatever test is running when the process exits or gets a signal.
 */
export function bindProcessListeners(): void {
  const originals = Object.fromEntries(Object.keys(ADDERS).map((name) => [name, Reflect.get(process, name) as Add]));
  for (const [name, plain] of Object.entries(ADDERS)) {
    defineMember(process, name, function (this: unknown, event: string | symbol, listener: Listener) {
      const target = isOnHost() || this !== process ? undefined : takers.tests?.current();
      if (!target?.showsSystem || typeof listener !== 'function') return originals[name]!.call(this, event, listener);
      const bound: Listener = (...args) => {
        if (/once/i.test(name)) process.removeListener(event, bound);
        return target.within(() => listener.apply(process, args));
      };
      // By this property `removeListener` and `listeners` know what it stands for.
      bound.listener = listener;
      return originals[plain]!.call(this, event, bound);
    });
  }

  const emit = Reflect.get(process, 'emit') as Emit;
  defineMember(process, 'emit', function (this: unknown, event: string | symbol, ...args: unknown[]) {
    const { tests } = takers;
    // Only Node sets this, so a test that emits the event itself keeps its files.
    if (event === 'exit' && Reflect.get(process, '_exiting')) {
      tests?.exit();
      try {
        return emit.call(this, event, ...args);
      } finally {
        for (const action of exitActions.splice(0)) action();
      }
    }
    const isFromOutside = event === 'beforeExit' || (typeof event === 'string' && event.startsWith('SIG'));
    return tests && isFromOutside
      ? tests.outside(() => emit.call(this, event, ...args))
      : emit.call(this, event, ...args);
  });
}
