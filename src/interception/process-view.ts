import type { FileSystem } from '../engine/file-system/file-system';
import { checkMode } from '../engine/node/arguments/checks';
import { realSystem } from '../backends/host/real-system';
import { stackFrames } from './callers';
import { defineLive } from './mirror';
import { isInSandbox } from './patches';
import { currentTarget } from './target';
import { currentView, type View } from './view';

// In Jest's sandbox a look-up of a global costs ten times as much as Node's `process.cwd()`.
const { process } = globalThis;

const IDS = {
  getuid: ({ user }: View) => user.uid,
  geteuid: ({ user }: View) => user.uid,
  getgid: ({ user }: View) => user.gid,
  getegid: ({ user }: View) => user.gid,
  getgroups: ({ user }: View) => [...new Set([user.gid, ...user.groups])],
};
const ID_CALLS = Object.keys(IDS) as (keyof typeof IDS)[];

let isFollowingPlatform = false;
let ownCwd: (() => string) | undefined;
let cwdCalls = 0;
let isThreadStarting = false;
const triedWrappers = new WeakSet<object>();

/** Makes the functions of `process` answer for whatever system is in view at each call. */
export function installProcessView(): void {
  const real = realSystem();
  ownCwd = process.cwd = function cwd() {
    cwdCalls++;
    if (process.cwd !== cwd) removeWrapperThatRemembers();
    const target = currentTarget();
    if (target?.showsSystem && (isInSandbox() || (!isThreadStarting && isLikeHost(target.fileSystem))))
      return target.fileSystem.processState.workingDirectory();
    const view = currentView();
    const isForNode = view && !isInSandbox() && isCalledByNode(1);
    return !view || isForNode ? real.cwd() : view.workingDirectory();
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
    const { umaskBits } = fileSystem.provider.platform.environment;
    return fileSystem.umask(mask === undefined ? undefined : checkMode(mask, 'mask') & umaskBits) & umaskBits;
  };

  for (const name of ID_CALLS) if (process[name]) Reflect.set(process, name, idCall(name));
}

/** As a worker starts, Node looks from the working directory for what `--import` names, so it must get the real one. */
export function letThreadStart(): void {
  isThreadStarting = true;
  process.nextTick(() => (isThreadStarting = false));
}

/** The view for `path` and `url`, which as in Node start from a `process.cwd` that a test has replaced. */
export function currentPathView(): View | undefined {
  const view = currentView();
  if (!view || process.cwd === ownCwd || isInSandbox()) return view;
  return { ...view, workingDirectory: (root) => (root === undefined ? process.cwd() : view.workingDirectory(root)) };
}

/** Node's own modules can work with the paths of such a file system, as they would after a real `chdir`. */
function isLikeHost({ provider }: FileSystem): boolean {
  return provider.platform.name === realSystem().platform;
}

/**
 * graceful-fs wraps `process.cwd` to remember its first answer, which would outlive the test. Such a wrapper shows by
 * not asking again. A spy is left alone, since it would count the calls that try it.
 */
function removeWrapperThatRemembers(): void {
  const wrapper = Reflect.get(process, 'cwd') as (() => string) & { mock?: unknown };
  if (triedWrappers.has(wrapper) || wrapper.mock || Object.keys(wrapper).length > 0) return;
  triedWrappers.add(wrapper);
  wrapper.call(process);
  const before = cwdCalls;
  wrapper.call(process);
  if (cwdCalls === before) process.cwd = ownCwd!;
}

/** Makes `process.platform` follow the view. Until then it stays a plain value, which `jest.replaceProperty` insists on. */
export function followPlatform(): void {
  if (isFollowingPlatform) return;
  isFollowingPlatform = true;
  const real = realSystem();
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
  // Deno has most of them under `ext:`.
  return /^(?:node|ext):/.test(stackFrames(depth + 2)[depth + 1]?.getFileName() ?? '');
}
