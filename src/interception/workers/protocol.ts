// What passes between the tests' thread, which holds the files, and a worker that shares them.
import type { MessagePort } from 'node:worker_threads';
import type { FailureReport } from '../../backends/remote/bridge/messages';
import type { User } from '../../engine/platform/permissions';
import type { PlatformName } from '../../engine/platform/platform';
import type { ChangeEvent, OpenFile, OpenOptions, Provider } from '../../engine/provider/provider';
import type { OnEscape } from '../target';
import type { Directories } from '../usual-directories';

/** In a pulse, after the beat: the id of the last call that the worker has given up. It must not be made late. */
export const GIVEN_UP = 1;

/** The `workerData` that a worker starts with, until it has taken out its invitation. */
export interface Envelope {
  readonly heapfsInvitation: Invitation;
  readonly workerData: unknown;
}

export interface Invitation extends Admission {
  readonly port: MessagePort;
  /** What `process.execArgv` would have been. */
  readonly execArgv: readonly string[];
  /** Its path, if the script is a file in memory. */
  readonly scriptInMemory: string | undefined;
}

/** What the tests' thread gives each worker that it serves. */
export interface Admission {
  readonly pulse: Int32Array;
  readonly signals: Int32Array;
  /** How many milliseconds a call waits for the tests' thread. */
  readonly deadline: number;
  /** Nothing for a worker that no target started. That has the real disk until a test asks to be followed. */
  readonly starter: TargetFacts | undefined;
}

/** What a worker must know of a target. */
export interface TargetFacts {
  readonly id: number;
  readonly platform: PlatformName;
  readonly roots: readonly string[];
  /** The names of the `PathNormalization`s with which it compares file names. */
  readonly normalizations: readonly string[];
  readonly seed: number;
  readonly user: User;
  readonly directories: Directories;
  readonly overlay: boolean;
  readonly passThrough: readonly string[] | undefined;
  readonly onEscape: OnEscape;
}

/** Why a worker has no files just now. */
export interface Refusal {
  readonly refusal: string;
  readonly code?: string | undefined;
}

/** Whose files a call is for, and how it is made. */
export interface Manner {
  readonly target: number;
  /** Whether fault rules and traces apply. */
  readonly isObserved: boolean;
  /** Set for an asynchronous call. If a rule delays it, the answer is `LATER`, and then a notice with this number. */
  readonly ticket: number | undefined;
}

export const LATER = 'heapfs\0later';

/** The primitives whose arguments and results are plain data. */
// prettier-ignore
export type PathPrimitive = keyof Pick<Provider,
  | 'stat' | 'access' | 'change' | 'list' | 'createDirectory' | 'createSymbolicLink' | 'createLink' | 'readSymbolicLink'
  | 'realPath' | 'unlink' | 'removeDirectory' | 'rename' | 'space' | 'workingDirectory'>;
export type FilePrimitive = keyof Pick<OpenFile, 'truncate' | 'change' | 'list' | 'sync'>;

/** The calls that a fault rule can delay. They give a `Failure`, or what the comment says. */
export interface FileCalls {
  onPath(manner: Manner, primitive: PathPrimitive, args: unknown[]): unknown;
  /** A descriptor, which holds in the tests' thread too. */
  open(manner: Manner, path: string, options: OpenOptions, mode: number): unknown;
  onFile(manner: Manner, descriptor: number, primitive: FilePrimitive, args: unknown[]): unknown;
  /** The attributes and the position, since a program that asks for the first mostly needs the second. */
  status(manner: Manner, descriptor: number): unknown;
  /** The bytes. */
  read(manner: Manner, descriptor: number, length: number, position: number | null): unknown;
  /** Their count. */
  write(manner: Manner, descriptor: number, bytes: Uint8Array, position: number | null): unknown;
  /** The position, after setting it if one is given. */
  seek(manner: Manner, descriptor: number, position?: number): unknown;
  close(manner: Manner, descriptor: number): unknown;
  /** Nothing. Its events come as notices with that number. */
  watch(manner: Manner, ticket: number, path: string, recursive: boolean): unknown;
}

/** What a worker can ask of the tests' thread. */
export interface Service extends FileCalls {
  /** Whose files the worker has now. Nothing stands for the real disk. */
  whose(): TargetFacts | Refusal | undefined;
  unwatch(ticket: number): void;
  isUntouched(target: number, path: string): boolean;
  mayBeChanged(target: number, path: string, isDeep: boolean): boolean;
  now(target: number): number;
  umask(target: number): number;
  note(target: number, paragraph: string): void;
  /** Fails if a delayed call has no hope of going on. */
  checkWaiting(): void;
  /** Serves a worker of this worker, at the other end of that port. */
  admit(port: MessagePort, name: string, closesFiles: boolean): Admission;
}

/** What the tests' thread sends unasked: the result of a delayed call, or an event of a watch. */
export interface Notice {
  readonly ticket: number;
  readonly value?: unknown;
  readonly failure?: FailureReport;
  readonly event?: ChangeEvent;
}
