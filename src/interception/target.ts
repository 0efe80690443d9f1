import type { Readable, Writable } from 'node:stream';
import { isOnHost } from '../backends/host/on-host';
import type { FileSystem } from '../engine/file-system/file-system';

/** Where intercepted calls go: a file system, with what is open on it. A test's run is one kind. */
export abstract class Target {
  /** The streams of `node:fs` that it has opened and that have not closed. */
  readonly streams = new Set<Readable | Writable>();
  /** Whether its streams and descriptors have been closed for it. */
  isClosed = false;
  /** Whether `process`, `path`, `os` and `url` follow it too, and not `fs` alone. */
  readonly showsSystem: boolean = true;
  /** Whether a call from what it started, such as a server, may go to another target. */
  readonly yields: boolean = false;

  abstract get fileSystem(): FileSystem;

  /** Runs `action` so that its calls go to this target, with those of all that it starts. */
  abstract within<T>(action: () => T): T;

  /** Is told each path that is given to `node:fs`. */
  abstract used(path: string): void;

  /** Runs `action`, which opens a stream, now or later. `call` describes it. */
  opening<T>(_call: () => string, action: () => T): T {
    return action();
  }
}

/** Decides where the current call goes. */
export interface TargetSource {
  /** Nothing leaves the call as it is. */
  current(): Target | undefined;
  /** Is told of a call that is about to change the real disk, and may throw to stop it. */
  beforeRealChange?(call: string): void;
}

let source: TargetSource | undefined;

export function setTargetSource(given: TargetSource): void {
  source = given;
}

/** `undefined` stands for the real disk. */
export function currentTarget(): Target | undefined {
  return isOnHost() ? undefined : source?.current();
}

export function beforeRealChange(call: string): void {
  source?.beforeRealChange?.(call);
}
