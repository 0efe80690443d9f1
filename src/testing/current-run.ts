import { IllegalStateException } from '../errors/exceptions';
import { Run } from './run';
import type { Scope } from './scope';
import { sharedStorage } from './shared-storage';

const storage = sharedStorage<Run>('run');
const running = new Set<Run>();
/** Takes the calls that are made between and after the tests of a file that is in memory as a whole. */
let idle: Run | undefined;

/** Stands for the answer when several tests run at once and nothing ties a call to one of them. */
const SEVERAL = Symbol('several');

export function startRun(kind: Run['kind'], scope: Scope, outer?: Run): Run {
  const run = new Run(kind, scope, outer);
  running.add(run);
  return run;
}

export function stopRun(run: Run): void {
  running.delete(run);
}

/** Ends a test. Only one that left a file open takes any time. */
export function endTest(run: Run, hasFailed: boolean): Promise<void> | undefined {
  if (run.hasOpenFiles) return run.letCallsFinish().then(() => endTestNow(run, hasFailed));
  return void endTestNow(run, hasFailed);
}

/** A test that has failed already is not blamed for leaks too: they mostly follow from the failure. */
export function endTestNow(run: Run, hasFailed: boolean): void {
  stopRun(run);
  const leaks = within(run, () => run.closeWhatIsOpen());
  if (leaks && !hasFailed) throw leaks;
}

/** Says that the tests of a file have begun, or with no scope, that a new file is being loaded. */
export function setRunningFile(root: Scope | undefined): void {
  idle = root?.settings?.intercept ? new Run('hook', root) : undefined;
}

/** Ties `action` to a run, with all that it starts: promises, timers, callbacks and sockets. */
export function within<T>(run: Run | undefined, action: () => T): T {
  return storage.run(run, action);
}

/** As `within`, for the rest of the calling async functions. */
export function enter(run: Run): void {
  storage.enterWith(run);
}

/** The run that started the current call, if one did. It may be over. */
export function originatingRun(): Run | undefined {
  return storage.getStore();
}

/**
 * The run that the current call belongs to. What a test started stays with it, even after its end. What no test
 * started, such as a server from `beforeAll`, serves the test that is running.
 */
export function currentRun(): Run | undefined {
  const origin = storage.getStore();
  if (origin?.kind === 'test' && origin.settings) return origin;
  const run = adopterOf(origin);
  if (run !== SEVERAL) return run ?? idle;
  throw new IllegalStateException(
    'heapfs cannot tell which of the tests that are running at once made this call, because none of them started ' +
      'the timer, server or queue that it comes from. Start that inside the test, or run these tests one by one.',
  );
}

/** As `currentRun`, for code that the runner itself may call: it never throws, and between tests there is none. */
export function activeRun(): Run | undefined {
  const origin = storage.getStore();
  if (origin?.kind === 'test' && origin.settings) return origin;
  const run = adopterOf(origin);
  return run === SEVERAL ? undefined : run;
}

function adopterOf(origin: Run | undefined): Run | typeof SEVERAL | undefined {
  if (origin && running.has(origin)) return origin;
  if (running.size === 0) return origin;
  const all = [...running];
  const innermost = all.filter((run) => !all.some(({ outer }) => outer === run));
  if (!innermost.some(({ settings }) => settings)) return origin ?? innermost[0];
  return innermost.length === 1 ? innermost[0] : SEVERAL;
}
