import { errorMonitor } from 'node:events';
import type { Worker, WorkerOptions } from 'node:worker_threads';
import { quote } from '../../engine/errors/illegal-argument';
import { addCause, onlyInMemory } from '../children/causes';
import { reportEscape } from '../escapes';
import { textOf } from '../pass-through';
import type { Target } from '../target';

/** Node's own constructor. */
export type Start = (script: unknown, options: unknown) => Worker;

const ADVICE =
  "To give it those, add follow: ['workers'] to the options. If the real disk is meant, add onEscape: 'allow'.";

/** `new Worker(script, options)`, for a target. */
export function startWorkerFor(target: Target, script: unknown, options: unknown, start: Start): Worker {
  const file = (options as WorkerOptions | null | undefined)?.eval ? undefined : textOf(script);
  const call = file === undefined ? 'A worker' : `The worker ${quote(file)}`;
  const explanation = reportEscape(target, { kind: 'worker', call, advice: ADVICE });
  const worker = start(script, options);
  if (file === undefined) return worker;
  return worker.once(errorMonitor, (error) => addCause(error, () => onlyInMemory(target, file), explanation));
}
