// What passes between a bridge and its worker. Types only, so that the worker does not load the engine.
import type { MessagePort } from 'node:worker_threads';
import type { Reason } from '../../../engine/errors/failure';
import type { ErrorCode } from '../../../engine/platform/error-codes';

export interface Call {
  readonly id: number;
  readonly method: string;
  readonly args: unknown[];
}

/** A `Failure` in transit. */
export interface FailureReport {
  readonly reason: Reason;
  readonly detail: string;
  readonly code?: ErrorCode;
}

export interface Reply {
  /** That of the call, or 0 when the worker reports its own crash. */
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
