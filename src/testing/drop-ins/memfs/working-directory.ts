import { UnsupportedOperationException } from '../../../engine/errors/exceptions';
import type { MemoryProvider } from '../../../engine/memory/memory-provider';
import type { Provider } from '../../../engine/provider/provider';
import { posix } from '../../../runtime/paths';

const WITH_ONE_PATH = [
  'stat',
  'access',
  'change',
  'open',
  'list',
  'createSymbolicLink',
  'readSymbolicLink',
  'realPath',
  'unlink',
  'removeDirectory',
  'space',
  'watch',
] as const satisfies (keyof Provider)[];

const WITH_TWO_PATHS = ['createLink', 'rename'] as const satisfies (keyof Provider)[];

const LEADING_DOTS = /^(?:\.\.?(?:\/+|$))*/;

type Primitive = (path: string, second?: unknown, third?: unknown) => unknown;

/**
 * Has relative paths start at whatever `cwd` says at the time of the call. Unlike a kernel's working directory, that
 * one is only a name, and need not exist. Paths are completed below the APIs, so errors show them as they were given.
 * It changes the provider itself, because a wrapper could not take snapshots.
 */
export function followWorkingDirectory(provider: MemoryProvider, cwd: () => string): MemoryProvider {
  const complete = (path: string): string => {
    if (path === '' || path.startsWith('/')) return path;
    const dots = LEADING_DOTS.exec(path)![0];
    return `${posix.resolve(cwd(), dots)}/${path.slice(dots.length) || '.'}`;
  };

  // Each of these takes a path first, and three arguments at most.
  const primitives = provider as unknown as Record<keyof Provider, Primitive>;
  for (const name of WITH_ONE_PATH) {
    const primitive = primitives[name].bind(provider);
    primitives[name] = (path, second, third) => primitive(complete(path), second, third);
  }
  for (const name of WITH_TWO_PATHS) {
    const primitive = provider[name].bind(provider);
    provider[name] = (first, second) => primitive(complete(first), complete(second));
  }

  const createDirectory = provider.createDirectory.bind(provider);
  const fork = provider.fork.bind(provider);
  const inspect = provider.inspect.bind(provider);
  return Object.assign(provider, {
    sharesWorkingDirectory: true,
    workingDirectory: cwd,
    changeDirectory(): never {
      throw new UnsupportedOperationException(
        'A volume follows process.cwd(). Call process.chdir(), or make one with memfs(files, cwd).',
      );
    },
    // A recursive `mkdir` makes only the parents that its path names, so the rest are made here.
    createDirectory(path: string, mode: number) {
      const whole = complete(path);
      const startLength = whole.length - path.replace(LEADING_DOTS, '').length;
      if (whole !== path) {
        for (let end = whole.indexOf('/', 1); end > 0 && end < startLength; end = whole.indexOf('/', end + 1)) {
          createDirectory(whole.slice(0, end), 0o777);
        }
      }
      return createDirectory(whole, mode);
    },
    fork: () => followWorkingDirectory(fork(), cwd),
    inspect: () => followWorkingDirectory(inspect(), cwd),
  });
}
