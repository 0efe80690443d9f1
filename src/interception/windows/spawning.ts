// The functions of `child_process`, for code that is shown Windows.
import { errorMonitor, type EventEmitter } from 'node:events';
import { onHost } from '../../backends/host/on-host';
import type { Call } from '../../engine/node/forms';
import { hostTemporaryDirectory } from '../environment';
import { textOf } from '../pass-through';
import type { View } from '../view';
import type { Variables } from './command-line';
import {
  COMMAND_PROMPT,
  refusalOf,
  toHostArgument,
  toHostCommand,
  toHostPath,
  toHostWords,
  type Refusal,
} from './programs';
import { windowsView } from './windows-view';

interface Options {
  readonly cwd?: unknown;
  readonly shell?: unknown;
  readonly windowsVerbatimArguments?: unknown;
  readonly env?: Variables;
}

/** What Node gives to `ChildProcess.prototype.spawn`. The first of `args` is the child's own name for itself. */
interface SpawnOptions extends Options {
  readonly file: string;
  readonly args?: readonly string[];
  readonly envPairs?: readonly string[];
}

const ERRNO: Readonly<Record<Refusal, number>> = { ENOENT: -4058, EINVAL: -4071, EFTYPE: -4028 };
/** Node fails to start a program in this directory, in just the way that it fails on a missing program. */
const NOWHERE = `${process.execPath}.missing`;

export function spawnAsWindows(spawn: Call, [given]: unknown[], child: EventEmitter): unknown {
  const options = given as SpawnOptions | undefined;
  if (typeof options?.file !== 'string') return spawn(given);
  const view = windowsView();
  const { file, args = [file], envPairs = [], shell } = options;
  const variables = Object.fromEntries(envPairs.map((pair) => pair.split(/(?<=.)=(.*)/s, 2) as [string, string]));
  const env = withHostVariables(variables, view);
  const pairs = env && { envPairs: Object.entries(env).map((pair) => pair.join('=')) };
  const ofHost = { ...options, ...pairs, ...hostDirectory(options, view) };
  if (!view) return spawn(ofHost);
  if (shell === true) return spawn({ ...ofHost, args: [...args.slice(0, -1), toHostCommand(view, args.at(-1)!)] });

  const refusal = shell ? undefined : check(view, file, options, env ?? variables);
  if (refusal === 'ENOENT') {
    child.once(errorMonitor, (error: Error) => relabel(error, refusal));
    return onHost(true, () => spawn({ ...options, cwd: NOWHERE }));
  }
  if (refusal)
    throw Object.assign(new Error(`spawn ${refusal}`), { errno: ERRNO[refusal], code: refusal, syscall: 'spawn' });
  const [program, ...rest] = toHostWords(
    view,
    [file, ...args.slice(1)],
    Boolean(options.windowsVerbatimArguments),
    variables,
  );
  return spawn({ ...ofHost, file: program, args: [program === file ? args[0] : program, ...rest] });
}

/** @param name `spawnSync`, `execFileSync` or `execSync`. */
export function spawnSyncAsWindows(spawn: Call, given: unknown[], name: string): unknown {
  const [file, second, third] = given;
  const takesArguments = name !== 'execSync';
  const hasArguments = takesArguments && (Array.isArray(second) || second === undefined || second === null);
  const args = hasArguments ? ((second ?? []) as unknown[]).map(String) : [];
  const options = ((hasArguments ? third : second) ?? {}) as Options;
  // Node refuses it.
  if (typeof file !== 'string' || typeof options !== 'object') return spawn(...given);
  const view = windowsView();
  const env = withHostVariables(options.env ?? process.env, view);
  const start = ([program, ...rest]: readonly string[], changes?: Options): unknown =>
    spawn(program, ...(takesArguments ? [rest] : []), {
      ...options,
      ...(env && { env }),
      ...hostDirectory(options, view),
      ...changes,
    });
  if (!view) return env ? start([file, ...args]) : spawn(...given);

  const { shell = !takesArguments, windowsVerbatimArguments } = options;
  if (shell) {
    const isOwnShell = typeof shell === 'string' && !COMMAND_PROMPT.test(shell);
    return isOwnShell ? start([file, ...args]) : start([toHostCommand(view, file), ...args], { shell: true });
  }
  const refusal = check(view, file, options, env ?? options.env ?? process.env);
  if (!refusal)
    return start(toHostWords(view, [file, ...args], Boolean(windowsVerbatimArguments), options.env ?? process.env));
  try {
    const result = onHost(true, () => start([file, ...args], { cwd: NOWHERE })) as { error: Error };
    relabel(result.error, refusal);
    return result;
  } catch (error) {
    throw relabel(error as Error, refusal);
  }
}

/** A test without a file system of its own may start whatever the host can. */
function check(view: View, program: string, { cwd }: Options, env: Variables): Refusal | undefined {
  return view.fileSystem && refusalOf(view, program, textOf(cwd) || '.', env.PATH?.split(':') ?? []);
}

function hostDirectory({ cwd }: Options, view: View | undefined): Options | undefined {
  return view && typeof cwd === 'string' ? { cwd: toHostArgument(view, cwd) } : undefined;
}

function relabel(error: NodeJS.ErrnoException, code: Refusal): Error {
  if (error.code !== 'ENOENT') return error;
  return Object.assign(error, { code, errno: ERRNO[code], message: error.message.replace(/ENOENT$/, code) });
}

/** The same variables with what a program on the host needs, unless they have it. */
function withHostVariables(variables: Variables, view: View | undefined): Variables | undefined {
  const searchable = withHostSearchPath(variables, view);
  // It would take Windows's `TEMP` for a relative path, and make a real directory of that name.
  const lacksTemporary = !variables.TMPDIR && /^[a-z]:\\/i.test(variables.TMP ?? variables.TEMP ?? '');
  return lacksTemporary ? { ...(searchable ?? variables), TMPDIR: hostTemporaryDirectory() } : searchable;
}

/** The same variables with a `PATH` that the host can search, unless they have one. Even a tool's child needs it. */
function withHostSearchPath(variables: Variables, view: View | undefined): Variables | undefined {
  // Of names that differ only in case, Node on Windows passes on the first in this order.
  const names = Object.keys(variables)
    .filter((name) => name.toUpperCase() === 'PATH')
    .sort();
  const value = names[0] && variables[names[0]];
  if (!value || (names[0] === 'PATH' && !value.includes(';'))) return undefined;
  const others = Object.entries(variables).filter(([name]) => !names.includes(name));
  const directories = value.split(';').map((directory) => (view ? toHostPath(view, directory) : directory));
  return { ...Object.fromEntries(others), PATH: directories.join(':') };
}
