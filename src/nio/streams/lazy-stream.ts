/**
 * Values that are found as they are asked for, once. It closes itself at its end, after an error, and when a loop
 * leaves it early.
 */
export class LazyStream<T> implements IterableIterator<T>, Disposable {
  #pull: (() => T | undefined) | undefined;
  readonly #release: (() => void) | undefined;

  /**
   * @param pull Gives the next value, or `undefined` at the end.
   * @internal
   */
  constructor(pull: () => T | undefined, release?: () => void) {
    this.#pull = pull;
    this.#release = release;
  }

  /** The next value, as an iterator gives it. */
  next(): IteratorResult<T, undefined> {
    let value: T | undefined;
    try {
      value = this.#pull?.();
    } finally {
      if (value === undefined) this.close();
    }
    return value === undefined ? { done: true, value: undefined } : { done: false, value };
  }

  /** Closes the stream. A `for…of` loop calls it when it ends early. */
  return(): IteratorResult<T, undefined> {
    this.close();
    return { done: true, value: undefined };
  }

  /** All the values that are left. */
  toArray(): T[] {
    const values: T[] = [];
    try {
      for (let value = this.#pull?.(); value !== undefined; value = this.#pull?.()) values.push(value);
    } finally {
      this.close();
    }
    return values;
  }

  /** Ends the stream, and lets go of what it holds. Closing twice is harmless. */
  close(): void {
    if (this.#pull === undefined) return;
    this.#pull = undefined;
    this.#release?.();
  }

  [Symbol.iterator](): this {
    return this;
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
