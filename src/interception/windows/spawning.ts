// The functions of `child_process`, for code that is shown Windows, or a macOS that lacks Linux's programs.
import { errorMonitor, type EventEmitter } from 'node:events';
import { onHost } from '../../backends/host/on-host';
import type { Call } from '../../engine/node/forms';
import { hostTemporaryDirectory, type Variables } from '../environment';
import { isLacking, withoutLackingPrograms } from '../lacking-programs';
import { textOf } from '../pass-through';
import type { View } from '../view';
import { COMMAND_PROMPT, toHostCommand, toHostWords, type Start } from './host-commands';
import { toHostArgument, toHostPath } from './host-paths';
import { refusalOf, type Refusal } from './programs';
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
  const ofWindows = Object.fromEntries(envPairs.map((pair) => pair.split(/(?<=.)=(.*)/s, 2) as [string, string]));
  const env = withHostVariables(ofWindows, view);
  const pairs = env && { envPairs: Object.entries(env).map((pair) => pair.join('=')) };
  const ofHost = { ...options, ...pairs, ...hostDirectory(options, view) };
  const start = view && startOf(view, options, env ?? ofWindows);
  if (shell === true) return spawn({ ...ofHost, args: [...args.slice(0, -1), forHostShell(start, args.at(-1)!)] });
  if (!start) return isLacking(file) ? onHost(true, () => spawn({ ...options, cwd: NOWHERE })) : spawn(ofHost);

  const refusal = shell ? undefined : refusalAt(start, file);
  if (refusal === 'ENOENT') {
    child.once(errorMonitor, (error: Error) => relabel(error, refusal));
    return onHost(true, () => spawn({ ...options, cwd: NOWHERE }));
  }
  if (refusal)
    throw Object.assign(new Error(`spawn ${refusal}`), { errno: ERRNO[refusal], code: refusal, syscall: 'spawn' });
  const [program, ...rest] = toHostWords(start, [file, ...args.slice(1)], Boolean(options.windowsVerbatimArguments));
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
  const run = ([program, ...rest]: readonly string[], changes?: Options): unknown =>
    spawn(program, ...(takesArguments ? [rest] : []), {
      ...options,
      ...(env && { env }),
      ...hostDirectory(options, view),
      ...changes,
    });
  const { shell = !takesArguments, windowsVerbatimArguments } = options;
  const start = view && startOf(view, options, env ?? options.env ?? process.env);
  const command = [file, ...args].join(' ');
  const runAsGiven = (): unknown => (env || view ? run([file, ...args]) : spawn(...given));
  if (shell) {
    if (typeof shell === 'string' && !(view && COMMAND_PROMPT.test(shell))) return runAsGiven();
    const line = forHostShell(start, command);
    return line === command && !view ? runAsGiven() : blaming(command, line, () => run([line], { shell: true }));
  }
  if (!start) return isLacking(file) ? onHost(true, () => run([file, ...args], { cwd: NOWHERE })) : runAsGiven();

  const refusal = refusalAt(start, file);
  if (!refusal) {
    const words = toHostWords(start, [file, ...args], Boolean(windowsVerbatimArguments));
    return blaming(command, words.join(' '), () => run(words));
  }
  try {
    const result = onHost(true, () => run([file, ...args], { cwd: NOWHERE })) as { error: Error };
    relabel(result.error, refusal);
    return result;
  } catch (error) {
    throw relabel(error as Error, refusal);
  }
}

function startOf(view: View, { cwd }: Options, variables: Variables): Start {
  return { view, cwd: textOf(cwd) || '.', variables };
}

function forHostShell(start: Start | undefined, command: string): string {
  return start ? toHostCommand(start, command) : withoutLackingPrograms(command);
}

/** If the command fails, the error names it as it was given, and not as the host ran it. */
function blaming(given: string, ofHost: string, action: () => unknown): unknown {
  try {
    return action();
  } catch (thrown) {
    const error = thrown as Error;
    const respell = (text: string): string => text.replace(`failed: ${ofHost}`, () => `failed: ${given}`);
    throw Object.assign(error, { stack: error.stack && respell(error.stack), message: respell(error.message) });
  }
}

/** A test without a file system of its own may start whatever the host can. */
function refusalAt({ view, cwd, variables }: Start, program: string): Refusal | undefined {
  return view.fileSystem && refusalOf(view, program, cwd, variables.PATH?.split(':') ?? []);
}

function hostDirectory({ cwd }: Options, view: View | undefined): Options | undefined {
  return view && typeof cwd === 'string' ? { cwd: toHostArgument(view, cwd) } : undefined;
}

function relabel(error: NodeJS.ErrnoException, code: Refusal): Error {
  if (error.code !== 'ENOENT') return error;
  return Object.assign(error, { code, errno: ERRNO[code], message: error.message.replace(/ENOENT$/, code) });
}

/** A copy with the `PATH` and `TMPDIR` that a program on the host needs. Nothing if no change is needed. */
function withHostVariables(variables: Variables, view: View | undefined): Variables | undefined {
  const searchable = withHostSearchPath(variables, view);
  // The program would take Windows's `TEMP` for a relative path, and make a real directory of that name.
  const lacksTemporary = !variables.TMPDIR && /^[a-z]:\\/i.test(variables.TMP ?? variables.TEMP ?? '');
  return lacksTemporary ? { ...(searchable ?? variables), TMPDIR: hostTemporaryDirectory() } : searchable;
}

/** A copy with a `PATH` that the host can search, which a tool's child needs too. Nothing if they have one already. */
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
