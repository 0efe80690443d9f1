import type { ChildProcess } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import { builtIn, realSystem } from '../../backends/host/real-system';
import type { Call } from '../../engine/node/forms';
import { textOf } from '../pass-through';
import { isInSandbox } from '../patches';
import type { Target } from '../target';
import { beforeCalls } from './before-calls';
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
  const { file, args = [file], cwd, envPairs = [], stdio } = options;
  const words = [file, ...args.slice(1)];
  const plan = planLaunch(target, { words, cwd: cwd || undefined, env: variablesOf(envPairs), stdio });
  const { launch } = plan;
  const inTwin = launch && {
    file: launch.words[0],
    args: [args[0], ...launch.words.slice(1)],
    cwd: launch.cwd,
    envPairs: Object.entries(launch.env).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`)),
    stdio: launch.stdio,
  };
  beforeCalls(child, 'emit', (event, error) => event === 'error' && plan.explain(error));
  try {
    const result = inTwin ? withUmaskOf(target, () => spawn({ ...options, ...inTwin })) : spawn(options);
    plan.attend?.(child);
    return result;
  } catch (error) {
    plan.end?.();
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
  const cwd = textOf(options.cwd) || undefined;
  const isRefusedByNode = typeof file !== 'string' || typeof options !== 'object' || (options.cwd && !cwd);
  if (isRefusedByNode) return spawn(...given);
  const words = [file, ...args.map(String)];
  const plan = planLaunch(target, { words, cwd, env: options.env ?? process.env, stdio: options.stdio });
  const start = ({ words: [program, ...rest], ...others }: Launch): unknown =>
    spawn(program, ...(takesArguments ? [rest] : []), { ...options, ...others });
  try {
    const result = plan.launch ? withUmaskOf(target, () => start(plan.launch!)) : spawn(...given);
    plan.explain((result as { error?: unknown } | null)?.error);
    return result;
  } catch (error) {
    plan.explain(error);
    throw error;
  } finally {
    plan.end?.();
  }
}

/** Under Jest the test has a copy of `process.env`, and Node has taken the real one if the call gave none. */
function variablesOf(pairs: readonly string[]): Launch['env'] {
  const given = Object.fromEntries(pairs.map((pair) => pair.split(/(?<=.)=(.*)/s, 2) as [string, string]));
  const isDefault = isInSandbox() && isDeepStrictEqual(given, { ...builtIn<NodeJS.Process>('node:process').env });
  return isDefault ? process.env : given;
}

function withUmaskOf({ fileSystem }: Target, start: () => unknown): unknown {
  const umask: (mask?: number) => number = realSystem().umask;
  const [real, wanted] = [umask(), fileSystem.umask()];
  // Only the main thread can set it.
  if (real === wanted || !builtIn<{ isMainThread: boolean }>('node:worker_threads').isMainThread) return start();
  umask(wanted);
  try {
    return start();
  } finally {
    umask(real);
  }
}
