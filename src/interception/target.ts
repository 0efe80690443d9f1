import type { Readable, Writable } from 'node:stream';
import { isOnHost } from '../backends/host/on-host';
import type { FileSystem } from '../engine/file-system/file-system';
import type { PassThrough } from './pass-through';
import type { Directories } from './usual-directories';

/** What can see a target's files besides `node:fs`. */
export type Follower = 'modules' | 'workers' | 'children';

/** What happens when a test starts something that will use the real disk in place of its files. */
export type OnEscape = 'warn' | 'throw' | 'allow';

/** How a target meets the real disk. */
export interface Reach {
  /** Whether the whole real disk shows in its file system. */
  readonly overlay: boolean;
  readonly passThrough: PassThrough | undefined;
  readonly follow: readonly Follower[];
  readonly onEscape: OnEscape;
  /** Whether it lacks the host's programs that its platform comes without. */
  readonly stockSystem?: boolean | undefined;
}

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
  /** Only for a target whose files another thread holds. */
  readonly unobserved: Unobserved | undefined = undefined;
  #endActions: (() => void)[] | undefined;

  abstract get fileSystem(): FileSystem;
  abstract get reach(): Reach;
  abstract get directories(): Directories;

  /** Runs `action` so that its calls go to this target, with those of all that it starts. */
  abstract within<T>(action: () => T): T;

  /** Is told each path that is given to `node:fs`. */
  abstract used(path: string, isChanged: boolean): void;

  /** Is told what could help to explain a failure. */
  abstract note(paragraph: string): void;

  /** Whether a call of `node:fs` is for the real disk after all. */
  leavesToHost?(name: string, args: unknown[]): boolean;

  /** Runs `action`, which opens a stream, now or later. `call` describes it. */
  opening<T>(_call: () => string, action: () => T): T {
    return action();
  }

  /** Calls `action` when it is over, whether it passed, failed or timed out. */
  whenEnded(action: () => void): void {
    (this.#endActions ??= []).push(action);
  }

  /** Calls those actions, the last first. */
  end(): void {
    for (let action; (action = this.#endActions?.pop());) action();
  }
}

/** How a loader looks at a target's files: it meets no fault, and shows in no trace. */
export interface Unobserved {
  readonly fileSystem: FileSystem;
  /** Whether an overlay has the same at this path as the real disk. */
  isUntouched(path: string): boolean;
  /** Whether it may differ there, which is far quicker to tell. */
  mayBeChanged(path: string, isDeep: boolean): boolean;
}

/** Which test is running: its target, or why there is not exactly one. */
export type Running = Target | 'none' | 'several' | 'on the real disk';

/** Knows which test is calling. */
export interface Tests {
  /** Nothing if the call is not that of a test with a file system. */
  current(): Target | undefined;
  /** Whoever calls. While `starter` runs it is the answer, even beside others. */
  running(starter: Target | undefined): Running;
  /** Whether the file is loading or a hook is running, so that what starts now may be for every test. */
  isPreparing(): boolean;
  /** What takes the calls before the first test of a file that is in memory as a whole. */
  beforeTests(): Target | undefined;
  /** Is asked before a call changes the real disk. It may throw, or give a target to take the call. */
  beforeRealChange(name: string, path: unknown): Target | undefined;
  /** Runs a listener for a signal or for the end of the process, which belongs to no test unless a test emits it. */
  outside<T>(action: () => T): T;
  /** Says that the process is exiting, so no test runs any more. */
  exit(): void;
}

/** Who may take a call. The first that has a target gets it. */
export const takers: {
  /** A drop-in's, such as that of `heapfs/mock-fs` from `mock()` to `restore()`. */
  dropIn?: Target | undefined;
  tests?: Tests | undefined;
  /** That of the whole process, thread or test file. */
  process?: Target | undefined;
} = { dropIn: undefined, tests: undefined, process: undefined };

/** `undefined` stands for the real disk. */
export function currentTarget(): Target | undefined {
  return isOnHost() ? undefined : (takers.dropIn ?? takers.tests?.current() ?? takers.process);
}
