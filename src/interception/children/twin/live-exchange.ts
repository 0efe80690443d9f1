import { realSystem } from '../../../backends/host/real-system';
import { walk } from '../../../backends/wrappers/walk';
import type { Listener, Observer } from '../../../engine/faults/observer';
import { isChange, type Operation, type OperationName, type TracedOperation } from '../../../engine/faults/operation';
import { blocking } from '../../../engine/provider/waiting';
import { clearInterval, setInterval } from '../../../runtime/timers';
import { Allowance } from './allowance';
import { namesBelow } from './places';
import type { Twin } from './twin';

const POLL_MS = 20;
/** A chatty child or a long stream would otherwise cost a round for each piece. The timer makes up for the rest. */
const BURST_MS = 500;
/** How many levels below its path an operation depends on. For the others it is none. */
const DEPTHS: Partial<Record<OperationName, number>> = { readdir: 1, rmdir: 1, watch: Infinity, rename: Infinity };
const READS_NOTHING: readonly OperationName[] = ['write', 'fsync', 'close'];

/**
 * Keeps a twin in step while something works in it. Before each of the test's operations it brings in the paths that
 * the operation uses, and after each change it copies that out. A timer brings in the rest, for watchers.
 */
export class LiveExchange implements Listener {
  readonly #twin: Twin;
  #observer: Observer | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isBusy = false;
  readonly #onDemand = new Allowance(BURST_MS);
  readonly #polling = new Allowance(0);

  constructor(twin: Twin) {
    this.#twin = twin;
  }

  /** Starts or stops, after a change of the twin's target or occupants. */
  update(): void {
    this.#observer?.listeners.delete(this);
    clearInterval(this.#timer);
    this.#observer = this.#twin.occupants.size > 0 ? this.#twin.fileSystem?.observer : undefined;
    if (!this.#observer) return;
    this.#observer.listeners.add(this);
    this.#timer = setInterval(() => this.#polling.spend(() => this.#twin.exchange()), POLL_MS).unref();
  }

  before({ op, path, realPath, to, realTo }: Operation): void {
    if (READS_NOTHING.includes(op)) return;
    this.unobserved(() => {
      const twin = this.#twin;
      twin.drain();
      if (![path, realPath, to, realTo].some((each) => this.#isPaired(each))) return;
      twin.push();
      for (const each of to === undefined ? [path] : [path, to]) this.#pullAlong(each, DEPTHS[op] ?? 0);
    });
  }

  after(operation: TracedOperation): void {
    const { op, realPath, realTo } = operation;
    const mayHaveChanged = isChange(operation) || op === 'close';
    if (!mayHaveChanged || ![realPath, realTo].some((each) => this.#isPaired(each))) return;
    this.unobserved(() => {
      if (op === 'rename') this.#rename(realPath, realTo!);
      if (op === 'write') this.#onDemand.spend(() => this.#twin.push());
      else this.#twin.push();
    });
  }

  /** Copies all changes now, unless that has been asked for very often. */
  exchangeSoon(): void {
    this.#onDemand.spend(() => this.#twin.exchange());
  }

  /** For work that itself uses the test's open files. */
  unobserved(action: () => void): void {
    if (this.#isBusy) return;
    this.#isBusy = true;
    try {
      blocking(action);
    } finally {
      this.#isBusy = false;
    }
  }

  /** A link on the way may have come, gone or changed, so each is followed only once it has been brought in. */
  #pullAlong(path: string, depth: number): void {
    const twin = this.#twin;
    const fileSystem = twin.fileSystem!;
    const memory = fileSystem.memoryProvider('follow');
    twin.pull(path, depth);
    const end = walk(memory, path, true, (place) => {
      if (!namesBelow(place, path, fileSystem.getSeparator())) twin.pull(place, 0);
      return undefined;
    });
    if (typeof end === 'string' && end !== path) twin.pull(end, depth);
  }

  #isPaired(path: string | undefined): boolean {
    const { pairings, fileSystem } = this.#twin;
    return path !== undefined && pairings.some((pairing) => fileSystem && pairing.namesOf(fileSystem, path));
  }

  /** A copy would lose a child that has the file open or works in the directory, and would not be atomic. */
  #rename(from: string, to: string): void {
    const [source, destination] = [from, to].map((path) => this.#twin.locate(path));
    if (!source || source.pairing !== destination?.pairing) return;
    try {
      realSystem().fs.renameSync(source.realPath, destination.realPath);
    } catch {
      // It is copied instead.
    }
  }
}
