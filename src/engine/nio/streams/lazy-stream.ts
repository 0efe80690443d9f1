import { requireFunction } from '../../errors/illegal-argument';

/**
 * What a stream's source gives after its last value.
 * @internal
 */
export const END = Symbol('end');

/**
 * Values that are found as they are asked for, once. It closes itself at its end, after an error, and when a loop
 * leaves it early. Callbacks get the value alone, so `filter(Files.isDirectory)` works.
 */
export class LazyStream<T> implements IterableIterator<T>, Disposable {
  #source: (() => T | typeof END) | undefined;
  readonly #release: (() => void) | undefined;

  /** @internal */
  constructor(source: () => T | typeof END, release?: () => void) {
    this.#source = source;
    this.#release = release;
  }

  /** The next value, as an iterator gives it. */
  next(): IteratorResult<T, undefined> {
    const value = this.#pull();
    return value === END ? { done: true, value: undefined } : { done: false, value };
  }

  /** Closes the stream. A `for…of` loop calls it when it ends early. */
  return(): IteratorResult<T, undefined> {
    this.close();
    return { done: true, value: undefined };
  }

  /** The values that pass a test. Closing the result closes this stream. */
  filter(accepts: (value: T) => unknown): LazyStream<T> {
    requireFunction('The filter', accepts);
    const source = (): T | typeof END => {
      let value = this.#pull();
      while (value !== END && !accepts(value)) value = this.#pull();
      return value;
    };
    return new LazyStream(source, () => this.close());
  }

  /** What a function makes of each value. Closing the result closes this stream. */
  map<U>(convert: (value: T) => U): LazyStream<U> {
    requireFunction('The mapping', convert);
    const source = (): U | typeof END => {
      const value = this.#pull();
      return value === END ? END : convert(value);
    };
    return new LazyStream(source, () => this.close());
  }

  /** Calls `action` with each value that is left. */
  forEach(action: (value: T) => unknown): void {
    requireFunction('The action', action);
    for (const value of this) action(value);
  }

  /** All the values that are left. */
  toArray(): T[] {
    const values: T[] = [];
    for (let value = this.#pull(); value !== END; value = this.#pull()) values.push(value);
    return values;
  }

  /** Ends the stream, and lets go of what it holds. Closing twice is harmless. */
  close(): void {
    if (this.#source === undefined) return;
    this.#source = undefined;
    this.#release?.();
  }

  [Symbol.iterator](): this {
    return this;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #pull(): T | typeof END {
    let value: T | typeof END = END;
    try {
      if (this.#source) value = this.#source();
      return value;
    } finally {
      if (value === END) this.close();
    }
  }
}
