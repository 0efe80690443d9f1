// Primitives are synchronous, yet a callback or promise call must not block while one waits for a server or a gate.
// So such a call runs its step through `withoutBlocking`. A primitive that has to wait unwinds the step, and when the
// wait is over the step runs again from its start, with all that it has done so far answered from a journal.

import { NativePromise } from '../../runtime/timers';

type Settled = { readonly value: unknown } | { readonly error: unknown };

interface Note {
  readonly label: string;
  /** How many calls of `once` were under way around it. */
  readonly depth: number;
  readonly outcome: Settled;
}

/** Unwinds a step. It is no `Error`, since nobody will see its stack. */
const SUSPENSION = Object.freeze({ message: 'heapfs: this call is waiting. Do not catch this.' });

class Journal {
  #notes: Note[] | undefined = undefined;
  #cursor = 0;
  #depth = 0;
  /** Set while the step unwinds. It never rejects. */
  wait: Promise<void> | undefined = undefined;

  rewind(): void {
    this.#cursor = 0;
    this.wait = undefined;
  }

  once<T>(label: string, action: () => T): T {
    const known = this.#recall(label);
    if (known) return known.value as T;
    const place = this.#cursor;
    let value: T;
    this.#depth++;
    try {
      value = action();
    } finally {
      this.#depth--;
    }
    if (this.wait) suspend();
    // The notes that `action` took are needless now that its own result is known.
    this.#cursor = this.#record(place, { label, depth: this.#depth, outcome: { value } });
    return value;
  }

  repeat<S>(start: () => S, turn: (state: S) => boolean): S {
    return this.once('loop', () => {
      const state = this.once('state', start);
      const place = this.#cursor;
      while (turn(state)) {
        if (this.wait) suspend();
        // The state now tells all that this turn's notes did.
        this.#notes!.length = this.#cursor = place;
      }
      return state;
    });
  }

  waitFor<T>(start: () => Promise<T>): T {
    const known = this.#recall('wait');
    if (known) return known.value as T;
    const cursor = this.#cursor;
    const depth = this.#depth;
    this.wait = blocking(start).then(
      (value) => void this.#record(cursor, { label: 'wait', depth, outcome: { value } }),
      (error: unknown) => void this.#record(cursor, { label: 'wait', depth, outcome: { error } }),
    );
    return suspend();
  }

  /** A step that takes another turn than last time, as after an abort, meets another label and goes on afresh. */
  #recall(label: string): { readonly value: unknown } | undefined {
    if (this.wait) suspend();
    const note = this.#notes?.[this.#cursor];
    if (note?.label !== label || note.depth !== this.#depth) return undefined;
    this.#cursor++;
    if ('error' in note.outcome) throw note.outcome.error;
    return note.outcome;
  }

  #record(place: number, note: Note): number {
    const notes = (this.#notes ??= []);
    notes.length = place;
    return notes.push(note);
  }
}

/** Set only while a step is on the stack. */
let running: Journal | undefined;

/** Runs a step of an asynchronous call. Its effects must all be calls of primitives, or be inside `once`. */
export function withoutBlocking<T>(step: () => T | Promise<T>): T | Promise<T> {
  return attempt(step, new Journal());
}

/** Whether the running primitive may call `waitFor`. If not, its caller is synchronous. */
export function canWait(): boolean {
  return running !== undefined;
}

/**
 * What the promise of `start` gives, which is called once. Only if `canWait()`. The primitive that calls it runs
 * again from its start after each wait, so until its last one it may change state only inside `once`.
 */
export function waitFor<T>(start: () => Promise<T>): T {
  if (running === undefined) throw new Error('waitFor() needs an asynchronous caller. Ask canWait() first.');
  return running.waitFor(start);
}

/** Runs `action` to its end once, however often the step around it runs. `label` tells it from its neighbours. */
export function once<T>(label: string, action: () => T): T {
  return running === undefined ? action() : running.once(label, action);
}

/**
 * A loop that goes on where it was after a wait, so that many waits cost no more than their sum. `turn` runs until it
 * returns false. All that lasts from turn to turn must be in the state, and change only after the turn's last primitive.
 */
export function repeat<S>(start: () => S, turn: (state: S) => boolean): S {
  if (running !== undefined) return running.repeat(start, turn);
  const state = start();
  while (turn(state));
  return state;
}

/** Runs code that cannot be unwound, such as a user's, as a synchronous caller. */
export function blocking<T>(action: () => T): T {
  return under(undefined, action);
}

function attempt<T>(step: () => T | Promise<T>, journal: Journal): T | Promise<T> {
  try {
    const result = under(journal, step);
    if (journal.wait === undefined) return result;
  } catch (error) {
    if (journal.wait === undefined) throw error;
  }
  const { wait } = journal;
  journal.rewind();
  return NativePromise.resolve(wait).then(() => attempt(step, journal));
}

function under<T>(journal: Journal | undefined, action: () => T): T {
  const outer = running;
  running = journal;
  try {
    return action();
  } finally {
    running = outer;
  }
}

function suspend(): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error
  throw SUSPENSION;
}
