import { Random } from '../config/random';
import { IllegalArgumentException } from '../errors/exceptions';
import { Failure } from '../errors/failure';
import {
  illegalArgument,
  requireBoolean,
  requireInteger,
  requireOneOf,
  requireOptions,
} from '../errors/illegal-argument';
import { ERROR_CODES, type ErrorCode } from '../platform/error-codes';
import { clearTimeout, setImmediate, setTimeout } from '../../runtime/timers';
import type { Provider } from '../provider/provider';
import type { Operation } from './operation';
import { compileSelector, namesIn, type Selector } from './selector';

/** Which operations to disturb, and how. It needs at least one of `code`, `short`, `delay` and `gate`. */
export interface FaultRule extends Selector {
  /** How many matching operations pass first. By default none. */
  readonly after?: number;
  /** How many are hit after those. By default all. */
  readonly times?: number;
  /** The chance of each, above 0 and up to 1. */
  readonly probability?: number;
  /** Seeds that chance. By default it follows from the configuration's seed. */
  readonly seed?: number;

  /** The operation fails with this code, and has no effect. A failing `close` still closes. */
  readonly code?: ErrorCode;
  /** A read or a write moves at most this many bytes. One that asks for no more does not match. */
  readonly short?: number;
  /** The operation first waits this many milliseconds of real time. A synchronous call does not match. */
  readonly delay?: number;
  /** The operation first waits until `open()` is called on the rule's handle. A synchronous call does not match. */
  readonly gate?: boolean;
}

const OWNER = 'faults.inject()';
const OPTIONS = ['op', 'path', 'after', 'times', 'probability', 'seed', 'code', 'short', 'delay', 'gate'];
const LONGEST_TIMER = 2 ** 31 - 1;

/** A rule that is in force. */
export class Fault implements Disposable {
  /** @internal */
  readonly failure: Failure | undefined;
  /** @internal */
  readonly limit: number;
  readonly #rule: FaultRule;
  readonly #selects: (operation: Operation) => boolean;
  readonly #random: Random;
  readonly #unregister: () => void;
  /** Each lets one waiting operation go on. */
  readonly #waiting = new Set<() => void>();
  #whenReached: (() => void)[] = [];
  #matches = 0;
  #hits = 0;
  #isOpen = false;

  /** @internal */
  constructor(rule: FaultRule, provider: Provider, defaultSeed: number, unregister: () => void) {
    checkRule(rule);
    this.#rule = { ...rule };
    this.#selects = compileSelector(OWNER, rule, provider);
    this.#random = Random.fromSeed(rule.seed ?? defaultSeed);
    this.#unregister = unregister;
    this.failure = rule.code && failureOf(rule.code);
    this.limit = rule.short ?? Infinity;
  }

  /** How many operations it has disturbed. */
  get hits(): number {
    return this.#hits;
  }

  /** Resolves once it has been hit: with a gate, when an operation is waiting there. */
  reached(): Promise<void> {
    return this.#hits > 0 ? Promise.resolve() : new Promise((resolve) => this.#whenReached.push(resolve));
  }

  /** Lets the operations that wait go on, and makes no later one wait. */
  open(): void {
    this.#isOpen = true;
    for (const release of this.#waiting) release();
  }

  /** Ends the rule, and all waiting for it. Removing twice is harmless. */
  remove(): void {
    this.#unregister();
    this.open();
  }

  [Symbol.dispose](): void {
    this.remove();
  }

  /**
   * Counts the operation if it matches, and says whether it is hit.
   * @internal
   */
  strikes(operation: Operation, canWait: boolean): boolean {
    const { after = 0, times = Infinity, probability = 1, short } = this.#rule;
    if (this.#hits >= times || (this.waits && !canWait)) return false;
    if (short !== undefined && !(isTransfer(operation.op) && operation.size! > short)) return false;
    if (!this.#selects(operation) || ++this.#matches <= after || this.#random.next() >= probability) return false;
    this.#hits++;
    for (const resolve of this.#whenReached.splice(0)) resolve();
    return true;
  }

  /** @internal */
  get waits(): boolean {
    return this.#rule.gate === true || this.#rule.delay !== undefined;
  }

  /** @internal */
  wait(): Promise<void> {
    if (this.#isOpen) return Promise.resolve();
    return new Promise((resolve) => {
      const release = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(release);
        resolve();
      };
      const { gate, delay } = this.#rule;
      const timer = gate || delay === 0 ? undefined : setTimeout(release, delay);
      // A timer takes at least a millisecond.
      if (!gate && delay === 0) setImmediate(release);
      this.#waiting.add(release);
    });
  }
}

const isTransfer = (op: string): boolean => op === 'read' || op === 'write';

/** Calls such as a recursive `mkdir` go on after ENOENT or EEXIST, and recognize those only by their constants. */
function failureOf(code: ErrorCode): Failure {
  if (code === 'ENOENT') return Failure.notFound;
  return code === 'EEXIST' ? Failure.exists : Failure.ioError.withCode(code);
}

function checkRule(rule: FaultRule): void {
  requireOptions(OWNER, rule, OPTIONS);
  const { after, times, probability, seed, code, short, delay, gate } = rule;
  const names = namesIn(OWNER, rule);
  if (after !== undefined) requireInteger(`${OWNER}: after`, after, 0);
  if (times !== undefined && times !== Infinity) requireInteger(`${OWNER}: times`, times, 1);
  if (probability !== undefined && !(typeof probability === 'number' && probability > 0 && probability <= 1)) {
    throw illegalArgument(`${OWNER}: probability`, 'above 0 and at most 1', probability);
  }
  if (seed !== undefined) requireInteger(`${OWNER}: seed`, seed, Number.MIN_SAFE_INTEGER);
  if (code !== undefined) requireOneOf(`${OWNER}: code`, code, ERROR_CODES);
  if (short !== undefined) requireInteger(`${OWNER}: short`, short, 1);
  if (delay !== undefined) requireInteger(`${OWNER}: delay`, delay, 0, LONGEST_TIMER);
  if (gate !== undefined) requireBoolean(`${OWNER}: gate`, gate);

  const refusal = (why: string): Error => new IllegalArgumentException(`${OWNER}: ${why}.`);
  if ((code ?? short ?? delay) === undefined && !gate)
    throw refusal('the rule needs an effect: code, short, delay or gate');
  if (code !== undefined && short !== undefined)
    throw refusal('give code or short, not both. Two rules can do one after the other');
  if (delay !== undefined && gate) throw refusal('give delay or gate, not both');
  if (short !== undefined && !names.some(isTransfer)) throw refusal("short works only where op is 'read' or 'write'");
}
