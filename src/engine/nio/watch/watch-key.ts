import type { ChangeEvent, Subscription } from '../../provider/provider';
import type { WatchEventKind } from '../constants';
import type { Face } from '../face';
import type { Path } from '../path';

/** How many events a key holds. One more, and an `OVERFLOW` takes the place of them all, as in the JDK. */
const MAX_EVENTS = 512;

const KINDS: Readonly<Record<ChangeEvent['type'], WatchEventKind>> = {
  created: 'ENTRY_CREATE',
  movedTo: 'ENTRY_CREATE',
  deleted: 'ENTRY_DELETE',
  movedFrom: 'ENTRY_DELETE',
  modified: 'ENTRY_MODIFY',
  attributes: 'ENTRY_MODIFY',
};

/** A change to an entry of a watched directory. */
export class WatchEvent {
  // Own properties, so that deep equality in a test tells events apart.
  /** @internal */
  readonly type: WatchEventKind;
  /** @internal */
  readonly entry: Path | null;
  /** @internal */
  readonly times: number;

  /** @internal */
  constructor(type: WatchEventKind, entry: Path | null, times: number) {
    this.type = type;
    this.entry = entry;
    this.times = times;
  }

  /** What happened. */
  kind(): WatchEventKind {
    return this.type;
  }

  /** The entry's name, or `null` for `OVERFLOW`. */
  context(): Path | null {
    return this.entry;
  }

  /** How often it happened before the events were taken. */
  count(): number {
    return this.times;
  }
}

interface Pending {
  readonly kind: WatchEventKind;
  readonly name: string | undefined;
  count: number;
}

/** What a key asks of its service. */
interface KeyQueue {
  enqueue(key: WatchKey): void;
  forget(): void;
}

/** A directory's registration with a `WatchService`. Once the service hands it out, it stays away until `reset`. */
export class WatchKey {
  readonly #face: Face;
  readonly #directory: Path;
  readonly #queue: KeyQueue;
  #kinds: readonly WatchEventKind[] = [];
  #subscription: Subscription | undefined;
  #pending: Pending[] = [];
  #isSignalled = false;

  /** @internal */
  constructor(face: Face, directory: Path, queue: KeyQueue) {
    this.#face = face;
    this.#directory = directory;
    this.#queue = queue;
  }

  /** @internal */
  listen(directory: Path, kinds: readonly WatchEventKind[]): void {
    const face = this.#face;
    const result =
      this.#subscription ?? face.provider.watch(face.locate(directory), false, (event) => this.#hear(event));
    this.#subscription = face.check(result, 'watch', directory);
    this.#kinds = kinds;
  }

  /** The path that was registered. */
  watchable(): Path {
    return this.#directory;
  }

  /** True until it is cancelled, its service is closed, or its directory is deleted or lost in a `restore`. */
  isValid(): boolean {
    if (this.#subscription?.hasEnded) this.cancel();
    return this.#subscription !== undefined;
  }

  /** Takes the events so far, oldest first. */
  pollEvents(): WatchEvent[] {
    const taken = this.#pending;
    this.#pending = [];
    return taken.map(
      ({ kind, name, count }) => new WatchEvent(kind, name === undefined ? null : this.#face.adopt(name), count),
    );
  }

  /** Lets the service hand the key out again: at once, if events are pending. Returns whether it is valid. */
  reset(): boolean {
    if (!this.isValid()) return false;
    if (this.#isSignalled && this.#pending.length > 0) this.#queue.enqueue(this);
    else this.#isSignalled = false;
    return true;
  }

  /** Stops watching. Events that are pending can still be taken. */
  cancel(): void {
    if (this.#subscription === undefined) return;
    this.#subscription.close();
    this.#subscription = undefined;
    this.#queue.forget();
  }

  #hear({ type, name }: ChangeEvent): void {
    if (name === undefined) {
      if (type !== 'deleted') return;
      this.cancel();
    } else if (this.#kinds.includes(KINDS[type])) this.#record(KINDS[type], name);
    else return;

    if (this.#isSignalled) return;
    this.#isSignalled = true;
    this.#queue.enqueue(this);
  }

  #record(kind: WatchEventKind, name: string): void {
    const earlier = this.#repeated(kind, name);
    if (earlier) earlier.count++;
    else if (this.#pending.push({ kind, name, count: 1 }) > MAX_EVENTS) {
      this.#pending = [{ kind: 'OVERFLOW', name: undefined, count: 1 }];
    }
  }

  /** The pending event that a new one only adds to the count of. Changes to other files may lie between two modifications. */
  #repeated(kind: WatchEventKind, name: string): Pending | undefined {
    const pending = this.#pending;
    if (pending[0]?.kind === 'OVERFLOW') return pending[0];
    const event = kind === 'ENTRY_MODIFY' ? pending.findLast((each) => each.name === name) : pending.at(-1);
    return event?.kind === kind && event.name === name ? event : undefined;
  }
}
