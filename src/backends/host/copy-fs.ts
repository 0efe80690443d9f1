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

/** These have symbols that tell `util.promisify` what they give. */
const TELL_PROMISIFY = ['read', 'readv', 'write', 'writev', 'exists'];

/**
 * An object with the members of `fs`, in which `substitute` has replaced each function but the classes. Every test file
 * makes several, so it spares itself what descriptors it can.
 */
export function copyFs(fs: FsModule, substitute: (original: Call, place: Place) => Call): FsModule {
  const copyOf = (module: object, kind: Place['kind']): Record<string, Call> => {
    const copy: Record<string, Call> = {};
    for (const name of Object.getOwnPropertyNames(module)) {
      // Classes and constants begin with a capital, and what is internal with `_`.
      const original = name >= 'a' ? (module as Record<string, unknown>)[name] : undefined;
      if (typeof original === 'function') copy[name] = substitute(original as Call, { name, kind });
      else if (name === 'promises') Object.assign(copy, { promises: copyOf(original as object, 'promise') });
      else Object.defineProperty(copy, name, { ...Object.getOwnPropertyDescriptor(module, name), configurable: true });
    }
    return copy;
  };

  const copy = copyOf(fs, 'plain');
  for (const name of ['realpath', 'realpathSync'] as const) {
    Object.assign(copy[name]!, { native: substitute(fs[name].native as Call, { name, kind: 'native' }) });
  }
  for (const name of TELL_PROMISIFY) {
    const [call, original] = [copy[name]!, Reflect.get(fs, name) as object];
    const promised = (path: unknown): Promise<unknown> => new Promise((answer) => call(path, answer));
    for (const key of Object.getOwnPropertySymbols(original)) {
      const value: unknown = Reflect.get(original, key);
      Object.defineProperty(call, key, { value: typeof value === 'function' ? promised : value, configurable: true });
    }
  }
  // It has every member of `fs`.
  return copy as unknown as FsModule;
}
