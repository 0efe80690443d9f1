// What passes between a bridge and the thread that answers it. Types only, so that a worker need not load the engine.
import type { MessagePort } from 'node:worker_threads';
import type { Reason } from '../../../engine/errors/failure';

export interface Call {
  readonly id: number;
  readonly method: string;
  readonly args: unknown[];
}

/** A `Failure` in transit. */
export interface FailureReport {
  readonly reason: Reason;
  readonly detail?: string | undefined;
  readonly code?: string | undefined;
}

export interface Reply {
  /** That of the call, or 0 for what nobody asked: a notice in `value`, or the thread's own crash in `failure`. */
  readonly id: number;
  readonly value?: unknown;
  readonly failure?: FailureReport;
}

/** The message that gives the worker one more bridge to serve. */
export interface Invitation {
  readonly port: MessagePort;
}

export interface WorkerData {
  /** One number, which changes with each reply and each sign of life, and is negative once the worker has ended. */
  readonly pulse: Int32Array;
}
