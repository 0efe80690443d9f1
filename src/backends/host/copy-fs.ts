import type * as Fs from 'node:fs';

type FsModule = typeof Fs;
type Call = (...args: unknown[]) => unknown;

/** Where a function of `node:fs` is. */
export interface Place {
  /** Such as `readFile`. That of `realpath.native` is `realpath`. */
  readonly name: string;
  readonly kind: 'plain' | 'promise' | 'native';
}

/** The function that an `fs` module has in that place, if it has one. */
export function callAt(fs: FsModule, { name, kind }: Place): Call | undefined {
  const call = Reflect.get(kind === 'promise' ? fs.promises : fs, name) as Call & { native?: Call };
  return kind === 'native' ? call.native : call;
}

/** An object with the members of `fs`, in which `substitute` has replaced each function but the classes. */
export function copyFs(fs: FsModule, substitute: (original: Call, place: Place) => Call): FsModule {
  const copyOf = <T extends object>(module: T, kind: Place['kind']): T => {
    const copy = {};
    for (const name of Object.getOwnPropertyNames(module)) {
      const original: unknown = isLowerCase(name) ? Reflect.get(module, name) : undefined;
      const member =
        typeof original === 'function'
          ? { value: replace(original as Call, { name, kind }), writable: true, enumerable: true }
          : Object.getOwnPropertyDescriptor(module, name);
      Object.defineProperty(copy, name, { ...member, configurable: true });
    }
    return copy as T;
  };

  const replace = (original: Call & { native?: Call }, place: Place): Call => {
    const call = substitute(original, place);
    // These tell `util.promisify` what `read`, `write` and `exists` give.
    for (const key of Object.getOwnPropertySymbols(original)) {
      const value: unknown = Reflect.get(original, key);
      const promised = (path: unknown): Promise<unknown> => new Promise((answer) => call(path, answer));
      Object.defineProperty(call, key, { value: typeof value === 'function' ? promised : value, configurable: true });
    }
    if (original.native) Object.assign(call, { native: substitute(original.native, { ...place, kind: 'native' }) });
    return call;
  };

  const promises = { value: copyOf(fs.promises, 'promise'), writable: true, enumerable: true };
  return Object.defineProperty(copyOf(fs, 'plain'), 'promises', promises);
}

/** Classes and constants begin with a capital, and what is internal with `_`. */
function isLowerCase(name: string): boolean {
  return name >= 'a';
}
