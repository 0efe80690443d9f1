import type { ChangeType, WatchEventType, Watching } from '../../platform/watching';
import { setImmediate } from '../../../runtime/timers';

export type WatchListener = (type: WatchEventType, name: string) => void;

/** The listeners that share one system watch. An event goes to those that are there when it is delivered. */
interface Audience {
  readonly listeners: ReadonlySet<WatchListener>;
}

interface Notice {
  readonly audience: Audience;
  readonly change: ChangeType;
  readonly name: string;
  /** Whether it is about the watched thing itself, and not an entry with the same name. */
  readonly isOwn: boolean;
  types: readonly WatchEventType[];
}

/** The events that the system holds until the event loop comes to read them. */
export class EventQueue {
  #waiting: Notice[] = [];
  readonly #byName = new Map<Audience, Map<string, Notice>>();
  readonly #watching: Watching;

  constructor(watching: Watching) {
    this.#watching = watching;
  }

  add(notice: Notice): void {
    const { merges, queueLimit } = this.#watching;
    if (merges === 'repeats' && isRepeat(notice, this.#waiting.at(-1))) return;
    if (merges === 'names' && this.#mergeByName(notice)) return;
    if (this.#waiting.length === 0) setImmediate(() => this.#deliver());
    if (this.#waiting.length < queueLimit) this.#waiting.push(notice);
  }

  #mergeByName(notice: Notice): boolean {
    const known = this.#byName.get(notice.audience) ?? new Map<string, Notice>();
    this.#byName.set(notice.audience, known);
    const earlier = known.get(notice.name);
    if (earlier === undefined) known.set(notice.name, notice);
    else if (notice.types.includes('rename')) earlier.types = notice.types;
    return earlier !== undefined;
  }

  /** Each call has a macrotask of its own, so that what one listener starts in microtasks runs before the next. */
  #deliver(): void {
    const notices = this.#waiting;
    this.#waiting = [];
    this.#byName.clear();
    for (const { audience, types, name } of notices) {
      for (const type of types) {
        const present = new Set(audience.listeners);
        for (const listener of present) setImmediate(tell, audience, listener, type, name);
        // A listener that joins this watch because of an earlier event gets this one too.
        setImmediate(() => {
          for (const listener of [...audience.listeners])
            if (!present.has(listener)) tell(audience, listener, type, name);
        });
      }
    }
  }
}

function tell({ listeners }: Audience, listener: WatchListener, type: WatchEventType, name: string): void {
  if (listeners.has(listener)) listener(type, name);
}

function isRepeat(notice: Notice, last: Notice | undefined): boolean {
  if (last?.audience !== notice.audience || last.name !== notice.name || last.isOwn !== notice.isOwn) return false;
  // To inotify, these two are the same.
  const [before, now] = [last, notice].map(({ change }) => (change === 'overwritten' ? 'modified' : change));
  return before === now;
}
