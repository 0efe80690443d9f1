import { AsyncLocalStorage } from 'node:async_hooks';

/**
 * One `AsyncLocalStorage` of that name for the whole process. Jest loads heapfs anew for each test file, and before
 * Node 24 every storage that was ever used slows down each promise that is made afterwards.
 */
export function sharedStorage<T>(name: string): AsyncLocalStorage<T | undefined> {
  const holder = AsyncLocalStorage as unknown as Record<symbol, AsyncLocalStorage<T | undefined> | undefined>;
  return (holder[Symbol.for(`heapfs.${name}`)] ??= new AsyncLocalStorage());
}
