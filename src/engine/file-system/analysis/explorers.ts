import { IllegalArgumentException, IllegalStateException } from '../../errors/exceptions';
import { illegalArgument, requireFunction, requireInteger, requireOptions } from '../../errors/illegal-argument';
import { aftermath, KEEPS, type CrashOptions } from '../../faults/crashes/aftermath';
import { WriteLog } from '../../faults/crashes/write-log';
import { ExplorationError } from '../../faults/exploration-error';
import type { Listener } from '../../faults/observer';
import type { TracedOperation } from '../../faults/operation';
import { compileSelector, type Selector } from '../../faults/selector';
import type { ErrorCode } from '../../platform/error-codes';
import type { FileSystem } from '../file-system';

// Both explorers work on the given file system itself and not on forks, since that is where `node:fs` leads in a test.

const MAX_OPERATIONS = 10_000;
const SAME_RUN = 'a seed from an exploration of this same run';

interface Exploration<Outcome> {
  /** The code under test. It may be asynchronous, and must have ended all its I/O when it returns. */
  readonly run: (disk: FileSystem) => unknown;
  /** Throws if the state that `disk` is in is not acceptable. It may be asynchronous, and may change files. */
  readonly check: (disk: FileSystem, outcome: Outcome) => unknown;
  /** The `seed` of an `ExplorationError`, to try that one case alone. */
  readonly replay?: string;
}

/** What happened in one run of `exploreFaults`. */
export interface FaultOutcome {
  /** The one that was made to fail. Absent in the last run, in which none is. */
  readonly operation: TracedOperation | undefined;
  /** Whether `run` threw. */
  readonly failed: boolean;
  /** What it threw. */
  readonly error: unknown;
}

/** `op` and `path` narrow which operations are made to fail. */
export interface FaultExploration extends Exploration<FaultOutcome>, Selector {
  /** By default `EIO`. */
  readonly code?: ErrorCode;
}

/** When the power went in one case of `exploreCrashes`. */
export interface CrashOutcome {
  /** The last one before the crash. */
  readonly operation: TracedOperation;
  /** Whether `run` had returned, and so had promised that its work was safe. */
  readonly finished: boolean;
}

/** At each point it tries the three values of `keep`, and some mixes. */
export interface CrashExploration extends Exploration<CrashOutcome> {
  /** How many mixes. By default 8. */
  readonly mixes?: number;
  /** Chooses them. By default the configuration's. */
  readonly seed?: number;
}

/** How far an exploration went. */
export interface ExplorationReport {
  /** How many operations were made to fail, or were followed by a crash. */
  readonly operations: number;
  /** How many states were checked. */
  readonly states: number;
}

/**
 * Calls `run` once for each operation that it makes, with that one failing, then once more, and checks what each run
 * leaves. Rejects with an `ExplorationError` at the first bad state, and leaves `disk` in it. Else `disk` ends as it began.
 * @throws `ExplorationError` if `check` throws.
 * @throws `IllegalArgumentException` if an option is wrong.
 * @example
 * disk.load({ settings: 'old' });
 * await exploreFaults(disk, {
 *   run({ fs }) {
 *     fs.writeFileSync('settings.tmp', 'new', { flush: true });
 *     fs.renameSync('settings.tmp', 'settings');
 *   },
 *   check: ({ fs }) => assert.match(fs.readFileSync('settings', 'utf8'), /^(old|new)$/),
 * });
 */
export async function exploreFaults(disk: FileSystem, exploration: FaultExploration): Promise<ExplorationReport> {
  checkExploration('exploreFaults()', exploration, ['op', 'path', 'code'], /^[1-9]\d*$/);
  const { run, check, replay, op, path, code = 'EIO' } = exploration;
  const start = disk.snapshot();
  const leftovers = new Leftovers(disk);

  for (let place = Number(replay ?? 1); ; place++) {
    const fault = disk.faults.inject({ op, path, code, after: place - 1, times: 1 });
    let injectedAt = -1;
    const { operations, failed, error } = await record(disk, leftovers.watch(run), (index) => {
      if (injectedAt < 0 && fault.hits > 0) injectedAt = index;
    }).finally(() => fault.remove());
    const operation = operations[injectedAt];
    if (!operation && failed) throw error;
    if (place === 1) checkCount('exploreFaults()', operation ? operations.length : 0);
    if (place > MAX_OPERATIONS) checkCount('exploreFaults()', place);
    if (replay !== undefined && !operation) {
      const count = operations.filter(compileSelector('exploreFaults()', { op, path }, disk.provider)).length;
      if (place > count + 1) {
        leftovers.close();
        disk.restore(start);
        throw illegalArgument('exploreFaults(): replay', SAME_RUN, replay);
      }
    }

    try {
      await leftovers.watch(check)(disk, { operation, failed, error });
    } catch (cause) {
      const what = operation ? `${code} in operation ${injectedAt + 1}` : 'a run with no fault';
      throw new ExplorationError(
        what,
        operation,
        operation ? operations.slice(0, injectedAt) : operations,
        `${place}`,
        cause,
      );
    }
    leftovers.close();
    disk.restore(start);
    if (replay !== undefined) return { operations: operation ? 1 : 0, states: 1 };
    if (!operation) return { operations: place - 1, states: place };
  }
}

/**
 * Calls `run` once, and checks what a crash could leave after each operation that changed or synced something. Rejects
 * with an `ExplorationError` at the first bad state, and leaves `disk` in it. Else `disk` ends as it began.
 * @throws `ExplorationError` if `check` throws.
 * @throws `IllegalArgumentException` if an option is wrong.
 * @example
 * disk.load({ settings: 'old' });
 * await exploreCrashes(disk, {
 *   run({ fs }) {
 *     fs.writeFileSync('settings.tmp', 'new', { flush: true });
 *     fs.renameSync('settings.tmp', 'settings');
 *   },
 *   check: ({ fs }) => assert.match(fs.readFileSync('settings', 'utf8'), /^(old|new)$/),
 * });
 */
export async function exploreCrashes(disk: FileSystem, exploration: CrashExploration): Promise<ExplorationReport> {
  checkExploration('exploreCrashes()', exploration, ['mixes', 'seed'], /^[1-9]\d*:(durable|names|all|-?\d+)$/);
  const { run, check, replay, mixes = 8, seed = disk.configuration.seed } = exploration;
  requireInteger('exploreCrashes(): mixes', mixes, 0, 10_000);
  requireInteger('exploreCrashes(): seed', seed, Number.MIN_SAFE_INTEGER);
  const start = disk.snapshot();
  const leftovers = new Leftovers(disk);
  const log = new WriteLog(disk.memoryProvider('exploreCrashes()').store);
  /** For each moment, the index of the operation that led to it. */
  const points: number[] = [];
  const { operations, failed, error } = await record(
    disk,
    leftovers.watch(run),
    (index) => (points[log.moment] ??= index),
    log,
  );
  if (failed) throw error;
  checkCount('exploreCrashes()', log.moment);

  let states = 0;
  for (let point = 1; point <= log.moment + 1; point++) {
    const finished = point > log.moment;
    const index = finished ? operations.length - 1 : points[point]!;
    const operation = operations[index]!;
    const mixSeeds = Array.from({ length: mixes }, (_, mix) => (seed % 2 ** 24) * 2 ** 28 + point * 10_000 + mix);
    const choices =
      replay === undefined ? [...KEEPS, ...mixSeeds] : replay.startsWith(`${point}:`) ? [replay.split(':')[1]!] : [];
    for (const choice of choices) {
      const keep = KEEPS.find((each) => each === choice);
      const options: CrashOptions = keep ? { keep } : { seed: Number(choice) };
      leftovers.close();
      disk.restore(aftermath(log, Math.min(point, log.moment), options));
      states++;
      try {
        await leftovers.watch(check)(disk, { operation, finished });
      } catch (cause) {
        const what = `a crash that follows ${finished ? 'the run' : `operation ${index + 1}`} and keeps ${KEPT[keep ?? 'mix']}`;
        throw new ExplorationError(what, operation, operations.slice(0, index), `${point}:${choice}`, cause);
      }
    }
  }
  leftovers.close();
  disk.restore(start);
  if (states === 0) throw illegalArgument('exploreCrashes(): replay', SAME_RUN, replay);
  return { operations: replay === undefined ? log.moment : 1, states };
}

const KEPT = {
  durable: 'only what was synced',
  names: 'all names, and only the data that was synced',
  all: 'all that was written',
  mix: 'a mix of what was not synced',
};

/** @param onOperation Hears the index of each, after `log` has. */
async function record(
  disk: FileSystem,
  run: Exploration<never>['run'],
  onOperation: (index: number) => void,
  log?: Listener,
): Promise<{ operations: TracedOperation[]; failed: boolean; error: unknown }> {
  const operations: TracedOperation[] = [];
  const recorder: Listener = {
    before: (operation) => log?.before?.(operation),
    after(operation, file) {
      log?.after?.(operation, file);
      onOperation(operations.push(operation) - 1);
    },
  };
  const { listeners } = disk.observer;
  listeners.add(recorder);
  try {
    await run(disk);
    return { operations, failed: false, error: undefined };
  } catch (error) {
    return { operations, failed: true, error };
  } finally {
    listeners.delete(recorder);
  }
}

function checkExploration(owner: string, exploration: Exploration<never>, more: string[], seedForm: RegExp): void {
  requireOptions(owner, exploration, ['run', 'check', 'replay', ...more]);
  const { run, check, replay } = exploration;
  requireFunction(`${owner}: run`, run);
  requireFunction(`${owner}: check`, check);
  if (replay !== undefined && !(typeof replay === 'string' && seedForm.test(replay))) {
    throw illegalArgument(`${owner}: replay`, 'the seed of an ExplorationError, as a string', replay);
  }
}

/** An exploration of nothing would pass whatever the code does. */
function checkCount(owner: string, count: number): void {
  if (count === 0) {
    const advice = 'Does it use this file system, and return a promise for its asynchronous work?';
    throw new IllegalStateException(`${owner}: run made no operation to explore. ${advice}`);
  }
  if (count > MAX_OPERATIONS) {
    throw new IllegalArgumentException(
      `${owner}: run makes more than ${MAX_OPERATIONS} operations. Explore a smaller case.`,
    );
  }
}

/** What an explorer's case leaves open. It would take space, locks and names from the next case, so it is closed. */
class Leftovers implements Listener {
  readonly #files: { revoke(): void }[] = [];
  readonly #cleanUps: Set<() => void>;
  readonly #earlier: ReadonlySet<() => void>;
  readonly #disk: FileSystem;

  constructor(disk: FileSystem) {
    this.#disk = disk;
    this.#cleanUps = disk.face.cleanUps;
    this.#earlier = new Set(this.#cleanUps);
  }

  /** The same function, but what it opens is noted. */
  watch<Args extends unknown[]>(action: (...args: Args) => unknown): (...args: Args) => Promise<void> {
    const { listeners } = this.#disk.observer;
    return async (...args) => {
      listeners.add(this);
      try {
        await action(...args);
      } finally {
        listeners.delete(this);
      }
    };
  }

  opened(file: { revoke(): void }): void {
    this.#files.push(file);
  }

  close(): void {
    for (const file of this.#files.splice(0)) file.revoke();
    for (const cleanUp of [...this.#cleanUps]) if (!this.#earlier.has(cleanUp)) cleanUp();
  }
}
