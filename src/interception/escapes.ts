import { Buffer } from 'node:buffer';
import { realSystem } from '../backends/host/real-system';
import { callSiteLines, findCaller } from './callers';
import { patchesApply } from './patches';
import { currentTarget, type Follower, type OnEscape, type Target } from './target';

/** Something that a test starts, and that will use the real disk in place of the test's files. */
export interface Escape {
  /** Such as `child process`. A test file gets one warning for each. */
  readonly kind: string;
  /** Such as `spawn('git')`. */
  readonly call: string;
  /** Whole sentences: why, if the call does not show it, and what to do. */
  readonly advice: string;
}

const warnedKinds = new Set<string>();

/** The current target, unless the call is a tool's. It is for patches of the modules that have no facade. */
export function callersTarget(): Target | undefined {
  const target = patchesApply() ? currentTarget() : undefined;
  return target && findCaller().caller !== 'tool' ? target : undefined;
}

/** Whether this runtime has the option `follow`. */
export const CAN_FOLLOW = !process.versions.bun && !process.versions.deno;

/** The advice for an escape that the option `follow` would have prevented. */
export function followAdvice(follower: Follower): string {
  const remedy = CAN_FOLLOW
    ? `To give it those, add follow: ['${follower}'] to the options.`
    : 'To share files with it, list their real paths in passThrough.';
  return `${remedy} If the real disk is meant, add onEscape: 'allow'.`;
}

/**
 * Throws, warns or does neither, as `onEscape` says. In each case a failure of the test will tell of it.
 * @returns The explanation, to add to the error if the call then fails.
 */
export function reportEscape(target: Target, escape: Escape, onEscape: OnEscape = target.reach.onEscape): string {
  const verb = onEscape === 'throw' ? 'was refused, since it would use' : 'uses';
  const explanation = `heapfs: ${escape.call} ${verb} the real disk in place of the test’s files. ${escape.advice}`;
  const paragraph = [explanation, ...callSiteLines()].join('\n');
  target.note(paragraph);
  if (onEscape === 'throw') throw Object.assign(new Error(explanation), { code: 'ERR_HEAPFS_ESCAPE' });
  if (onEscape === 'warn') warnOnce(escape.kind, paragraph);
  return explanation;
}

export function warnOnce(kind: string, paragraph: string): void {
  if (warnedKinds.has(kind)) return;
  warnedKinds.add(kind);
  printError(paragraph);
}

/** Not through `console` or `process.stderr`, which a test may be watching. */
export function printError(paragraph: string): void {
  let rest = Buffer.from(`${paragraph}\n`);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(realSystem().fs.writeSync(2, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      // The pipe is full. This may be the process's last moment, so it waits here.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** For a process that goes on to another test file. */
export function forgetWarnings(): void {
  warnedKinds.clear();
}
