import type { ChildProcess } from 'node:child_process';
import type { Call } from '../../engine/node/forms';
import type { Target } from '../target';
import { textOf } from '../pass-through';
import type { Launch } from './launch';
import { planLaunch } from './plan-launch';

/** What Node gives to `ChildProcess.prototype.spawn`. The first of `args` is the child's own name for itself. */
interface SpawnOptions {
  readonly file: string;
  readonly args?: readonly string[];
  readonly cwd?: string;
  readonly envPairs?: readonly string[];
  readonly stdio?: unknown;
}

interface SyncOptions {
  readonly cwd?: unknown;
  readonly env?: Launch['env'];
  readonly stdio?: unknown;
}

/** `ChildProcess.prototype.spawn`, for a target. */
export function spawnFor(target: Target, child: ChildProcess, given: unknown, spawn: Call): unknown {
  const options = given as SpawnOptions | undefined;
  // Node refuses it.
  if (typeof options?.file !== 'string') return spawn(given);
  const { file, args = [], cwd, envPairs = [], stdio } = options;
  const env = Object.fromEntries(envPairs.map((pair) => pair.split(/(?<=.)=(.*)/s, 2) as [string, string]));
  const plan = planLaunch(target, { words: [file, ...args.slice(1)], cwd: cwd || undefined, env, stdio });
  before(child, 'emit', (event, error) => event === 'error' && plan.explain(error));
  try {
    return spawn(options);
  } catch (error) {
    plan.explain(error);
    throw error;
  }
}

/** `spawnSync`, `execFileSync` or `execSync`, for a target. */
export function spawnSyncFor(target: Target, given: unknown[], spawn: Call, takesArguments: boolean): unknown {
  const [file, second, third] = given;
  const hasArguments = takesArguments && (Array.isArray(second) || second === undefined || second === null);
  const args = hasArguments ? ((second ?? []) as unknown[]) : [];
  const options = ((hasArguments ? third : second) ?? {}) as SyncOptions;
  const cwd = textOf(options.cwd);
  const isRefusedByNode = typeof file !== 'string' || typeof options !== 'object' || (options.cwd && !cwd);
  if (isRefusedByNode) return spawn(...given);
  const words = [file, ...args.map(String)];
  const plan = planLaunch(target, {
    words,
    cwd: cwd || undefined,
    env: options.env ?? process.env,
    stdio: options.stdio,
  });
  try {
    const result = spawn(...given);
    plan.explain((result as { error?: unknown } | null)?.error);
    return result;
  } catch (error) {
    plan.explain(error);
    throw error;
  }
}

/** Has one object call `action` before each call of a method. No listener is added, so none changes what it does. */
function before(object: object, method: string, action: Call): void {
  const original = Reflect.get(object, method) as Call;
  const value = function (this: unknown, ...args: unknown[]): unknown {
    action(...args);
    return original.apply(this, args);
  };
  Object.defineProperty(object, method, { value, writable: true, configurable: true });
}
