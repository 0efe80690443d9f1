import type { Configuration } from '../engine/config/configuration';
import { checkMode } from '../engine/node/arguments/checks';
import { realSystem } from '../backends/host/real-system';
import { defineLive } from './mirror';
import { currentView, type View } from './view';

const IDS = {
  getuid: ({ user }: View) => user.uid,
  geteuid: ({ user }: View) => user.uid,
  getgid: ({ user }: View) => user.gid,
  getegid: ({ user }: View) => user.gid,
  getgroups: ({ user }: View) => [...new Set([user.gid, ...user.groups])],
};
const ID_CALLS = Object.keys(IDS) as (keyof typeof IDS)[];

let isFollowingPlatform = false;
let ownCwd: unknown;
let isCopy = false;

/**
 * Makes the functions of `process` answer for whatever system is in view at each call.
 * @param isInSandbox Whether `process` is a copy, which Node's own modules do not see.
 */
export function installProcessView(isInSandbox: boolean): void {
  isCopy = isInSandbox;
  const real = realSystem();
  ownCwd = process.cwd = function cwd() {
    // graceful-fs wraps this to remember its first answer, which it asks for at once. That would outlive the test.
    if (process.cwd !== cwd && /\.call\(process\)/.test(String(Reflect.get(process, 'cwd')))) process.cwd = cwd;
    const view = currentView();
    return !view || isCalledByNode(1) ? real.cwd() : view.workingDirectory();
  };

  process.chdir = function chdir(directory) {
    const view = currentView();
    if (view?.fileSystem) return view.fileSystem.chdir(directory);
    real.chdir(view && typeof directory === 'string' ? view.mapping.toHost(directory) : directory);
  };

  const realUmask = process.umask.bind(process);
  process.umask = function umask(mask?: string | number) {
    const fileSystem = currentView()?.fileSystem;
    if (!fileSystem) return realUmask(mask!);
    return fileSystem.umask(mask === undefined ? undefined : checkMode(mask, 'mask') & 0o777);
  };

  for (const name of ID_CALLS) if (process[name]) Reflect.set(process, name, idCall(name));
}

/** The view for `path` and `url`, which as in Node start from a `process.cwd` that a test has replaced. */
export function currentPathView(): View | undefined {
  const view = currentView();
  if (!view || process.cwd === ownCwd || isCopy) return view;
  return { ...view, workingDirectory: (root) => (root === undefined ? process.cwd() : view.workingDirectory(root)) };
}

/**
 * Makes `process.platform` follow the view, from the first use of a configuration for another platform. Until then it
 * stays a plain value, which `jest.replaceProperty` insists on.
 */
export function followPlatformFor(configuration: Configuration): void {
  const real = realSystem();
  if (isFollowingPlatform || configuration.platform === real.platform) return;
  isFollowingPlatform = true;
  const shown = (): NodeJS.Platform => currentView()?.platform.name ?? real.platform;
  defineLive(process, 'platform', () => (shown() === real.platform || isCalledByNode(2) ? real.platform : shown()));
  for (const name of ID_CALLS) {
    const call: unknown = Reflect.get(process, name) ?? idCall(name);
    defineLive(process, name, () => (shown() === 'win32' ? undefined : call));
  }
}

/** Programs compare these with the owners of files. */
function idCall(name: keyof typeof IDS): () => unknown {
  const original = process[name]?.bind(process);
  return () => {
    const view = currentView();
    return view && (view.fileSystem || !original) ? IDS[name](view) : original?.();
  };
}

/**
 * Node's own modules work on the host and must see it, or `child_process` would look for `cmd.exe`.
 * @param depth How many functions of heapfs stand between this one and the caller.
 */
function isCalledByNode(depth: number): boolean {
  const { stackTraceLimit } = Error;
  const prepareStackTrace: unknown = Reflect.get(Error, 'prepareStackTrace');
  const trace: { stack?: NodeJS.CallSite[] } = {};
  try {
    Error.prepareStackTrace = (_error, sites) => sites;
    Error.stackTraceLimit = depth + 1;
    Error.captureStackTrace(trace, isCalledByNode);
    return trace.stack?.[depth]?.getFileName?.()?.startsWith('node:') ?? false;
  } finally {
    Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  }
}
