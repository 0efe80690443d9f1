// Why a call that used the real disk failed.
import { realSystem } from '../../backends/host/real-system';
import { Failure } from '../../engine/errors/failure';
import { quote } from '../../engine/errors/illegal-argument';
import type { Target } from '../target';

/** A sentence that says so, if the path that these parts resolve to is in memory and not on the real disk. */
export function onlyInMemory({ fileSystem }: Target, ...parts: string[]): string | undefined {
  const { fs, path, cwd } = realSystem();
  const inMemory = fileSystem.path.resolve(...parts);
  const isMissing = fileSystem.inspect().provider.stat(inMemory, true) instanceof Failure;
  return isMissing || fs.existsSync(path.resolve(cwd(), ...parts))
    ? undefined
    : `${quote(inMemory)} is only in memory.`;
}

/** Lengthens an error's message, if there is a cause. Any other error stays as it is, since a test may expect it. */
export function addCause(error: unknown, findCause: () => string | undefined, explanation: string): void {
  const { message, stack } = (error ?? {}) as Partial<Error>;
  if (typeof message !== 'string') return;
  let cause: string | undefined;
  try {
    cause = findCause();
  } catch {
    // The file system is closed, or has lost its working directory. The first error is the one to show.
  }
  if (cause === undefined) return;
  const longer = [message.trimEnd(), `${cause} ${explanation}`.trimStart()].join('\n');
  // The stack of an error that comes from a worker is read-only.
  Reflect.defineProperty(error as Error, 'stack', { value: stack?.replace(message, () => longer), writable: true });
  Reflect.set(error as Error, 'message', longer);
}
