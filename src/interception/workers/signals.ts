// What the tests' thread tells all its workers through shared memory, so that they need not ask.

/** Counts the changes in which tests are running. */
export const TURN = 0;
/** Holds `UNKNOWN`, `NOT_EXPECTED` or `EXPECTED`. */
export const FOLLOWERS = 1;
/** Counts the starts and ends of the pauses in an `Atomics.wait`, so it is odd during one. */
export const PAUSES = 2;

/** Whether any test has asked to be followed into workers. It is unknown while the file that started one is loading. */
export const [UNKNOWN, NOT_EXPECTED, EXPECTED] = [0, 1, 2];

let shared: Int32Array | undefined;
let isExpected = false;

export function signals(): Int32Array {
  if (shared) return shared;
  shared = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));
  if (isExpected) expectFollowers();
  return shared;
}

/** Has each worker ask anew whose files it has. */
export function announceTurn(): void {
  if (shared) Atomics.add(shared, TURN, 1);
}

/** Says that a test will be followed into workers, and so into those that were started as its file loaded. */
export function expectFollowers(): void {
  isExpected = true;
  if (!shared) return;
  Atomics.store(shared, FOLLOWERS, EXPECTED);
  Atomics.notify(shared, FOLLOWERS);
  announceTurn();
}

/** Lets the workers that wait to know go on with the real disk, unless a test has asked for them by now. */
export function settleFollowers(): void {
  if (Atomics.compareExchange(signals(), FOLLOWERS, UNKNOWN, NOT_EXPECTED) === UNKNOWN)
    Atomics.notify(signals(), FOLLOWERS);
}
