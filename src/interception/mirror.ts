/** An object with the same members as a real module, to be overridden without touching the module. */
export function mirror<T extends object>(module: T): T {
  const copy = {};
  for (const name of Object.getOwnPropertyNames(module)) {
    const descriptor = Object.getOwnPropertyDescriptor(module, name)!;
    Object.defineProperty(copy, name, { ...descriptor, configurable: true });
  }
  return copy as T;
}

/** Sets a member, even one that the real module has as a getter or as read-only. */
export function defineExport(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}

/** Sets a member that `Object.keys` does not list, as a method is. */
export function defineMember(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, { value, writable: true, configurable: true });
}

/**
 * Makes a property that is computed at each read, until a program assigns to it. The accessors ignore `this`, so that
 * a copy of their descriptor, as graceful-fs makes, works too.
 */
export function defineLive(target: object, name: string, read: () => unknown): void {
  let assigned: { value: unknown } | undefined;
  Object.defineProperty(target, name, {
    enumerable: true,
    configurable: true,
    get: () => (assigned ? assigned.value : read()),
    // Putting the old value back ends the override.
    set: (value) => void (assigned = value === read() ? undefined : { value }),
  });
}

/** Gives a function the name and the length of the one that it stands for, which wrappers and mocks copy. */
export function disguise<T extends object>(substitute: T, original: { name: string; length: number }): T {
  Object.defineProperty(substitute, 'name', { value: original.name });
  return Object.defineProperty(substitute, 'length', { value: original.length });
}
