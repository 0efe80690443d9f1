/** Marks what one holder may change in place. Anything with another mark is shared, and is copied first. */
export type Owner = object;

const BITS = 5;
const WIDTH = 1 << BITS;
/** Every node has all its slots: reading past the end of an array is slow. */
const EMPTY_SLOTS: readonly unknown[] = Array.from({ length: WIDTH });
const { floor } = Math;

interface Node {
  readonly owner: Owner;
  /** Values in a leaf, nodes above it. */
  readonly slots: unknown[];
  filled: number;
}

/**
 * A sparse array that forks in constant time: a radix tree whose nodes are copied on the first write by a new
 * owner. It takes any safe integer as an index, and is at most eleven levels deep.
 */
export class SharedTable<T extends object> {
  #root: Node | undefined = undefined;
  /** How many bits of an index lie below the root's own. */
  #shift = 0;
  #capacity = WIDTH;

  get(index: number): T | undefined {
    if (index >= this.#capacity) return undefined;
    let node = this.#root;
    for (let shift = this.#shift; shift > 0 && node !== undefined; shift -= BITS) {
      node = node.slots[slotOf(index, shift)] as Node | undefined;
    }
    return node?.slots[index & (WIDTH - 1)] as T | undefined;
  }

  /** `undefined` removes the value, and the nodes that are left empty. */
  set(index: number, value: T | undefined, owner: Owner): void {
    while (index >= this.#capacity) {
      if (this.#root) this.#root = { owner, slots: EMPTY_SLOTS.with(0, this.#root), filled: 1 };
      this.#shift += BITS;
      this.#capacity *= WIDTH;
    }
    this.#root = withValue(this.#root, this.#shift, index, value, owner);
  }

  /** The indexes in use from `from` on, in order. */
  indexes(from = 0): number[] {
    const found: number[] = [];
    const visit = (node: Node, span: number, base: number): void => {
      node.slots.forEach((slot, place) => {
        const start = base + place * span;
        if (slot === undefined || start + span <= from) return;
        if (span === 1) found.push(start);
        else visit(slot as Node, span / WIDTH, start);
      });
    };
    if (this.#root) visit(this.#root, this.#capacity / WIDTH, 0);
    return found;
  }

  /** The indexes at which `other` has another value, in order. Nodes that the two still share are not looked at. */
  indexesApartFrom(other: SharedTable<T>): number[] {
    const shift = Math.max(this.#shift, other.#shift);
    const found: number[] = [];
    const visit = (a: unknown, b: unknown, span: number, start: number): void => {
      if (a === b) return;
      if (span === 1) return void found.push(start);
      // Above the values, every slot holds a node or nothing.
      const [slotsA, slotsB] = [(a as Node | undefined)?.slots, (b as Node | undefined)?.slots];
      for (let slot = 0; slot < WIDTH; slot++) {
        visit(slotsA?.[slot], slotsB?.[slot], span / WIDTH, start + (slot * span) / WIDTH);
      }
    };
    visit(this.#rootAt(shift), other.#rootAt(shift), 2 ** (shift + BITS), 0);
    return found;
  }

  /** From now on, both tables must be written with owners that neither has seen. */
  fork(): SharedTable<T> {
    const fork = new SharedTable<T>();
    fork.#root = this.#root;
    fork.#shift = this.#shift;
    fork.#capacity = this.#capacity;
    return fork;
  }

  /** The root as it would be if the table had grown to this height. */
  #rootAt(shift: number): Node | undefined {
    let root = this.#root;
    for (let height = this.#shift; root && height < shift; height += BITS) root = { ...root, slots: [root] };
    return root;
  }
}

function slotOf(index: number, shift: number): number {
  return (index <= 0x7fffffff && shift < 31 ? index >> shift : floor(index / 2 ** shift)) & (WIDTH - 1);
}

function withValue(
  node: Node | undefined,
  shift: number,
  index: number,
  value: unknown,
  owner: Owner,
): Node | undefined {
  const own =
    node?.owner === owner ? node : { owner, slots: (node?.slots ?? EMPTY_SLOTS).slice(), filled: node?.filled ?? 0 };
  const slot = slotOf(index, shift);
  const before = own.slots[slot];
  const after = shift === 0 ? value : withValue(before as Node | undefined, shift - BITS, index, value, owner);
  own.slots[slot] = after;
  own.filled += (after === undefined ? 0 : 1) - (before === undefined ? 0 : 1);
  return own.filled === 0 ? undefined : own;
}
