// The exports of `fs` that are made on first use, since making them all would double the cost of a file system.
//
// All modules share one getter and setter for each name. Getters that closed over their module would cost as much: V8
// keeps accessors in its old generation, so each test's files would stay in memory until a full collection.

const NAMES = [
  'Dir',
  'ReadStream',
  'WriteStream',
  'FileReadStream',
  'FileWriteStream',
  'Utf8Stream',
  'promises',
] as const;

type Name = (typeof NAMES)[number];

interface Module {
  /** Enumerable, because Babel's `import * as fs` copies the accessors and only the enumerable properties. */
  _lazyExports: { readonly make: (name: Name) => unknown; readonly values: Partial<Record<Name, unknown>> };
}

const ACCESSORS = NAMES.map((name): [Name, PropertyDescriptor] => [
  name,
  {
    enumerable: true,
    configurable: true,
    get(this: Module) {
      const { make, values } = this._lazyExports;
      return (values[name] ??= make(name));
    },
    set(this: Module, value: unknown) {
      this._lazyExports.values[name] = value;
    },
  },
]);

export function addLazyExports(fs: Partial<Module>, make: (name: Name) => unknown): void {
  fs._lazyExports = { make, values: {} };
  for (const [name, accessors] of ACCESSORS) Object.defineProperty(fs, name, accessors);
}
