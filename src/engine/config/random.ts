/** A seeded stream of random numbers: a counter passed through MurmurHash3's finalizer. */
export class Random {
  #counter: number;

  private constructor(counter: number) {
    this.#counter = counter;
  }

  /** The same seed gives the same stream. */
  static fromSeed(seed: number): Random {
    return new Random(scramble(seed ^ scramble(seed / 2 ** 32)));
  }

  /** A number from 0 up to, but not including, 1. */
  next(): number {
    this.#counter = (this.#counter + 0x9e3779b9) | 0;
    return (scramble(this.#counter) >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 up to, but not including, `bound`. */
  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  /** A stream that goes on from here, apart from this one. */
  fork(): Random {
    return new Random(this.#counter);
  }
}

/** An order of names that looks random, and depends on nothing but the seed. */
export function shuffledOrder(seed: number): (a: string, b: string) => number {
  const start = Random.fromSeed(seed).below(2 ** 32);
  const rankOf = (name: string): number => {
    let rank = start;
    for (let index = 0; index < name.length; index++) rank = scramble(rank ^ name.charCodeAt(index));
    return rank;
  };
  return (a, b) => rankOf(a) - rankOf(b) || (a < b ? -1 : 1);
}

function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}
