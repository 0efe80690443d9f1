import { NODE } from '../../../runtime/node-version';
import { NativePromise, setTimeout } from '../../../runtime/timers';
import { Failure } from '../../errors/failure';
import type { ErrorCode } from '../../platform/error-codes';
import type { FileKind } from '../../platform/permissions';
import type { Outcome } from '../../provider/provider';
import { repeat, waitFor } from '../../provider/waiting';
import type { Context } from '../context';
import { removalError } from '../errors/c-library-error';

export interface Retries {
  readonly maxRetries: number;
  readonly retryDelay: number;
}

/** What is due next for one path. Each stage is one system call, or one pause. */
type Stage = 'lstat' | 'unlink' | 'rmdirAfterUnlink' | 'rmdirUnread' | 'scandir' | 'rmdir' | 'pause';

interface Job {
  readonly path: string;
  stage: Stage | 'done';
  retries: number;
  /** Why `unlink` failed, for the case that it is no directory after all. */
  refusal: Failure | undefined;
}

/** What one of Node's forms of `rm` does. */
interface Habits {
  /** The first stage for a directory. */
  readonly forDirectory: Stage;
  /** Whether it takes an entry's kind from the listing, and does not look again. */
  readonly believesListings: boolean;
  /** The errors that it goes on after, and with what. It never minds ENOENT. */
  readonly after: { readonly [S in Stage]?: Partial<Record<ErrorCode, Job['stage']>> };
}

/** What one system or another says to the `rmdir` of a directory with entries. */
const IF_FULL = { ENOTEMPTY: 'scandir', EEXIST: 'scandir', EPERM: 'scandir' } as const;

const OF_SYNC: Habits = {
  forDirectory: 'rmdirUnread',
  believesListings: false,
  // Some systems say EPERM to the `unlink` of a directory.
  after: {
    unlink: { EPERM: 'rmdirAfterUnlink', EISDIR: 'rmdirAfterUnlink' },
    rmdirAfterUnlink: IF_FULL,
    rmdirUnread: IF_FULL,
  },
};

/** Given `link/`, these succeed and remove nothing. */
const OF_ASYNC: Habits = { ...OF_SYNC, after: { ...OF_SYNC.after, rmdirUnread: { ...IF_FULL, ENOTDIR: 'done' } } };

/** It reads a directory first, so it fails on an unreadable one even if that is empty. */
const OF_NATIVE: Habits = { forDirectory: 'scandir', believesListings: true, after: { lstat: { ENOTDIR: 'done' } } };

/** The manual's list of the errors that `maxRetries` is for. */
const PASSING_CODES: readonly ErrorCode[] = ['EBUSY', 'EMFILE', 'ENFILE', 'ENOTEMPTY', 'EPERM'];

/** Removes whatever is at `top`, and all below it. An entry that has gone by the time of its turn is no error. */
export function removeTree(context: Context, top: string, { maxRetries, retryDelay }: Retries): void {
  const { form, provider, platform } = context;
  const habits = form !== 'sync' ? OF_ASYNC : NODE.rmSyncIsNative ? OF_NATIVE : OF_SYNC;
  const skipsStuckDirectories = habits === OF_NATIVE && platform.libuv.skipsStuckDirectories;
  const firstStageOf = (kind: FileKind): Stage => (kind === 'directory' ? habits.forDirectory : 'unlink');

  /** Does a job's stage and moves it on, unless that fails. A directory's entries become jobs above it. */
  function advance(job: Job, jobs: Job[]): Outcome {
    const { path, stage } = job;
    if (stage === 'lstat') {
      const found = provider.stat(path, false);
      if (found instanceof Failure) return found;
      job.stage = firstStageOf(found.kind);
    } else if (stage === 'scandir') {
      const entries = provider.list(path);
      if (entries instanceof Failure) return entries;
      const prefix = path + platform.paths.module.sep;
      for (const { name, kind } of entries.toReversed())
        jobs.push(newJob(prefix + name, habits.believesListings ? firstStageOf(kind) : 'lstat'));
      job.stage = 'rmdir';
    } else if (stage === 'pause') {
      // Nothing could change while the sync form slept.
      if (form !== 'sync') waitFor(() => new NativePromise((resolve) => setTimeout(resolve, retryDelay * job.retries)));
      job.stage = 'lstat';
    } else {
      const failure = stage === 'unlink' ? provider.unlink(path) : provider.removeDirectory(path);
      if (failure) return failure;
      job.stage = 'done';
    }
    return undefined;
  }

  /** The stage that follows a failure. It throws if none does. */
  function stageAfter(job: Job, stage: Stage, given: Failure): Job['stage'] {
    const wasNoDirectory = stage === 'rmdirAfterUnlink' && context.codeOf(given, 'rmdir') === 'ENOTDIR';
    const failure = wasNoDirectory ? job.refusal! : given;
    const syscall = wasNoDirectory ? 'unlink' : stage.startsWith('rmdir') ? 'rmdir' : stage;
    const code = context.codeOf(failure, syscall);
    if (stage === 'unlink') job.refusal = failure;
    const next = code === 'ENOENT' ? 'done' : wasNoDirectory ? undefined : habits.after[stage]?.[code];
    if (next) return next;
    if (stage === 'lstat') return 'unlink';
    if (skipsStuckDirectories && stage === 'rmdir' && job.path !== top) return 'done';
    if (PASSING_CODES.includes(code) && job.retries++ < maxRetries) return 'pause';
    throw habits === OF_NATIVE
      ? removalError(context, failure, syscall, top)
      : context.error(failure, syscall, job.path);
  }

  const start = (): Job[] => [newJob(top, 'lstat')];
  repeat(start, (jobs) => {
    const job = jobs.at(-1)!;
    // One that is done has left the stack.
    const stage = job.stage as Stage;
    const failure = advance(job, jobs);
    if (failure) job.stage = stageAfter(job, stage, failure);
    if (job.stage === 'done') jobs.pop();
    return jobs.length > 0;
  });
}

function newJob(path: string, stage: Stage): Job {
  return { path, stage, retries: 0, refusal: undefined };
}
