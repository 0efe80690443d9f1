import { checkMode } from '../../node/arguments/checks';
import { realSystem } from '../../providers/host/real-system';
import { defineLive, disguise } from './mirror';
import { currentView, type View } from './view';

const IDS = {
  getuid: ({ user }: View) => user.uid,
  geteuid: ({ user }: View) => user.uid,
  getgid: ({ user }: View) => user.gid,
  getegid: ({ user }: View) => user.gid,
  getgroups: ({ user }: View) => [...new Set([user.gid, ...user.groups])],
};

/** Makes `process` tell of whatever system is in view at each call. */
export function installProcessView(): void {
  const real = realSystem();
  defineLive(process, 'platform', () => {
    const shown = currentView()?.platform.name ?? real.platform;
    return shown === real.platform || isCalledByNode(2) ? real.platform : shown;
  });
  installCwd(() => {
    const view = currentView();
    return !view || isCalledByNode(1) ? real.cwd() : view.workingDirectory();
  });

  process.chdir = function chdir(directory) {
    const view = currentView();
    if (view?.fileSystem) return view.fileSystem.chdir(directory);
    real.chdir(view && typeof directory === 'string' ? view.mapping.toHost(directory) : directory);
  };

  const umask = process.umask.bind(process);
  process.umask = disguise((mask?: string | number) => {
    const fileSystem = currentView()?.fileSystem;
    if (!fileSystem) return umask(mask!);
    return fileSystem.umask(mask === undefined ? undefined : checkMode(mask, 'mask') & 0o777);
  }, umask);

  for (const [name, answer] of Object.entries(IDS)) {
    const original = Reflect.get(process, name) as (() => unknown) | undefined;
    const call = (): unknown => {
      const view = currentView();
      return view?.fileSystem || (view && !original) ? answer(view) : original?.();
    };
    const exists = (): boolean => (currentView()?.platform.name ?? real.platform) !== 'win32';
    defineLive(process, name, () => (exists() ? call : undefined));
  }
}

/** graceful-fs wraps `process.cwd` to remember its answer, which would outlive the test. Other wrappers are welcome. */
function installCwd(cwd: () => string): void {
  let current = disguise(cwd, { name: 'cwd', length: 0 });
  const remembers = (wrapper: unknown): boolean => /\.call\(process\)/.test(String(wrapper));
  Object.defineProperty(process, 'cwd', {
    enumerable: true,
    configurable: true,
    get: () => current,
    set: (wrapper: () => string) => void (remembers(wrapper) || (current = wrapper)),
  });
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
