/** A seeded stream of random numbers: a counter passed through MurmurHash3's finalizer. */
export class Random {
  private constructor(private counter: number) {}

  static fromSeed(seed: number): Random {
    return new Random(scramble(seed ^ scramble(seed / 2 ** 32)));
  }

  /** A number from 0 up to, but not including, 1. */
  next(): number {
    this.counter = (this.counter + 0x9e3779b9) | 0;
    return (scramble(this.counter) >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 up to, but not including, `bound`. */
  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  /** A stream that goes on from here, apart from this one. */
  fork(): Random {
    return new Random(this.counter);
  }
}

function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}
