import { toUnixTimestamp } from './operations/attributes';

// The exports of `fs` that are made on first use. All modules share one pair of accessors for each: V8 keeps accessors
// in its old generation, where a closure would keep each test's file system alive until a full collection.
//
// So an accessor must find its module through `this`, which may be a copy. Whatever copies a module copies its
// enumerable functions, so the state rides on one that nobody replaces.

const NAMES = ['ReadStream', 'WriteStream', 'FileReadStream', 'FileWriteStream', 'Utf8Stream', 'promises'] as const;
const STATE = Symbol('lazy exports');

type Name = (typeof NAMES)[number];

interface State {
  readonly make: (name: Name) => unknown;
  readonly values: Partial<Record<Name, unknown>>;
}

interface Carrier {
  _toUnixTimestamp: { [STATE]: State };
}

const ACCESSORS = NAMES.map((name): [Name, PropertyDescriptor] => [
  name,
  {
    enumerable: true,
    configurable: true,
    get(this: Carrier) {
      const { make, values } = this._toUnixTimestamp[STATE];
      return (values[name] ??= make(name));
    },
    set(this: Carrier, value: unknown) {
      this._toUnixTimestamp[STATE].values[name] = value;
    },
  },
]);

/** Also adds `_toUnixTimestamp`, which carries their state. */
export function addLazyExports(fs: Record<string, unknown>, make: State['make']): void {
  const state: State = { make, values: {} };
  fs._toUnixTimestamp = Object.assign((time: unknown, name?: string) => toUnixTimestamp(time, name), {
    [STATE]: state,
  });
  for (const [name, accessors] of ACCESSORS) Object.defineProperty(fs, name, accessors);
}
