import { AsyncResource } from '../../../runtime/async-context';
import { EventEmitter } from '../../../runtime/streams';
import { Failure } from '../../errors/failure';
import { clearTimeout, nextTick, setImmediate, setTimeout } from '../../../runtime/timers';
import type { Attributes } from '../../provider/provider';
import { toNanoseconds } from '../../provider/timestamp';
import { MAX_INT32 } from '../arguments/checks';
import type { Context } from '../context';
import { toStats } from '../stats';
import { Presence } from './presence';
import { RouteWatch } from './route-watch';

interface StatWatchOptions {
  readonly bigint: unknown;
  readonly persistent: boolean;
  readonly interval: number;
}

/**
 * What `fs.watchFile` gives. Node looks at the file once in each interval. This looks whenever the file may have
 * changed, and keeps to the interval only where it cannot be told of that.
 */
export class StatWatcher extends EventEmitter {
  readonly #context: Context;
  readonly #path: string;
  readonly #options: StatWatchOptions;
  readonly #lookAgain = AsyncResource.bind(() => this.#compare());
  #presence: Presence | undefined;
  #route: RouteWatch | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isDue = false;
  /** With a frozen clock, a write that keeps the size changes no attribute, so it is noted here. */
  #wasWritten = false;
  /** The result of the last look, and of the last that found the file. */
  #latest: Attributes | Failure | undefined;
  #lastFound: Attributes | undefined;
  /** For each listener that `watchFile` added, whether it keeps the process alive. Those that do come first. */
  readonly #holds = [true];

  constructor(context: Context, path: string, options: StatWatchOptions, onClose: () => void) {
    super();
    this.#context = context;
    this.#path = path;
    this.#options = options;
    const found = this.#look();
    if (found === Failure.closed) throw context.error(found, 'watch');
    // Node reports a file that is missing at the start.
    if (found instanceof Failure) this.#schedule();
    else this.#latest = this.#lastFound = found;
    this.#presence = new Presence(context.state, onClose, true);
    if (!options.persistent) this.unref();
  }

  static addHold(watcher: StatWatcher): void {
    watcher.#holds.unshift(true);
  }

  static dropHold(watcher: StatWatcher): void {
    watcher.#holds.shift();
    if (!watcher.#holds[0]) watcher.#presence?.keepAlive(false);
  }

  /** Does nothing, as in Node, which keeps it for old programs. */
  start(): void {}

  stop(): void {
    if (!this.#presence) return;
    this.#presence.end();
    this.#presence = undefined;
    this.#stopListening();
    nextTick(() => this.emit('stop'));
  }

  ref(): this {
    this.#holds.fill(true, 0, this.#holds.lastIndexOf(true) + 2);
    this.#presence?.keepAlive(true);
    return this;
  }

  unref(): this {
    StatWatcher.dropHold(this);
    this.#holds.push(false);
    return this;
  }

  #look(): Attributes | Failure {
    this.#stopListening();
    const found = this.#context.provider.stat(this.#path, true);
    if (found === Failure.closed) return found;
    this.#route = new RouteWatch(this.#context, this.#path, (isWrite) => {
      this.#wasWritten ||= isWrite;
      this.#schedule();
    });
    if (!this.#route.isComplete) {
      this.#timer = setTimeout(this.#lookAgain, Math.min(this.#options.interval, MAX_INT32)).unref();
    }
    return found;
  }

  #stopListening(): void {
    this.#route?.close();
    clearTimeout(this.#timer);
  }

  #schedule(): void {
    if (!this.#isDue) setImmediate(this.#lookAgain);
    this.#isDue = true;
  }

  #compare(): void {
    if (!this.#presence) return;
    const [before, previous, wasWritten] = [this.#latest, this.#lastFound, this.#wasWritten];
    this.#isDue = this.#wasWritten = false;
    const found = (this.#latest = this.#look());
    const current = found instanceof Failure ? undefined : (this.#lastFound = found);
    const isSame = current && previous === before ? !wasWritten && areAlike(current, previous) : found === before;
    if (!isSame) this.emit('change', toStats(current, this.#options.bigint), toStats(previous, this.#options.bigint));
  }
}

const NUMBERS = ['size', 'mode', 'uid', 'gid', 'inode', 'device'] as const;
const TIMES = ['changed', 'modified', 'born'] as const;

/** The fields that libuv compares. The access time is not among them. */
function areAlike(a: Attributes, b: Attributes | undefined): boolean {
  return (
    b !== undefined &&
    NUMBERS.every((field) => a[field] === b[field]) &&
    TIMES.every((field) => toNanoseconds(a[field]) === toNanoseconds(b[field]))
  );
}
