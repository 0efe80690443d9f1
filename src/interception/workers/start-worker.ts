import { errorMonitor } from 'node:events';
import { MessageChannel, type MessagePort, type Worker, type WorkerOptions } from 'node:worker_threads';
import { realSystem } from '../../backends/host/real-system';
import { quote } from '../../engine/errors/illegal-argument';
import { addCause, onlyInMemory } from '../children/causes';
import { followAdvice, reportEscape } from '../escapes';
import { textOf } from '../pass-through';
import type { Target } from '../target';
import type { Admission, Envelope } from './protocol';
import { locateScript } from './script';
import { Rota } from './test-thread/rota';
import { Session } from './test-thread/session';
import { thisThread } from './this-thread';

/** Node's own constructor. */
export type Start = (script: unknown, options: unknown) => Worker;

/** A call of `new Worker(script, options)`. */
export interface WorkerRequest {
  readonly script: unknown;
  readonly options: unknown;
  readonly start: Start;
  /** The directory of the entries. */
  readonly home: string;
}

/** @param target Nothing for a worker that is started before the tests, and may come to serve them. */
export function startWorkerFor(target: Target | undefined, request: WorkerRequest): Worker {
  const { script, options = {}, start } = request;
  // Node refuses these.
  if (options === null || !isListOrAbsent(options, 'execArgv') || !isListOrAbsent(options, 'transferList'))
    return start(script, options);
  const file = (options as WorkerOptions).eval ? undefined : textOf(script);
  const name = file === undefined ? 'A worker' : `The worker ${quote(file)}`;
  if (!target || target.reach.follow.includes('workers')) return startFollower(target, name, request);

  const explanation = reportEscape(target, { kind: 'worker', call: name, advice: followAdvice('workers') });
  const worker = start(script, options);
  if (file === undefined) return worker;
  return worker.once(errorMonitor, (error) => addCause(error, () => onlyInMemory(target, file), explanation));
}

function isListOrAbsent(options: unknown, name: keyof WorkerOptions): boolean {
  const value: unknown = (options as WorkerOptions)[name];
  return !value || Array.isArray(value);
}

function startFollower(target: Target | undefined, name: string, request: WorkerRequest): Worker {
  const options = (request.options ?? {}) as WorkerOptions;
  const { script, scriptInMemory } = locateScript(options.eval ? undefined : target, request.script);
  const execArgv = options.execArgv || process.execArgv;
  const { port1, port2: port } = new MessageChannel();
  try {
    const { admission, end } = admit(target, port1, name, options.trackUnmanagedFds ?? true);
    const heapfsInvitation = { ...admission, port, execArgv: [...execArgv], scriptInMemory };
    const entry = realSystem().path.join(request.home, 'worker.js');
    const start = (flags: readonly string[]): Worker =>
      request.start(script, {
        ...options,
        // Node would copy the real variables, which under Jest or beside other tests are not this test's.
        env: options.env ?? (target && process.env),
        execArgv: ['--require', entry, ...flags],
        workerData: { heapfsInvitation, workerData: options.workerData } satisfies Envelope,
        transferList: [port, ...(options.transferList || [])],
      });
    const worker = options.execArgv ? start(execArgv) : withInheritedFlags(execArgv, start);
    // The port may close only after this event, and by then its files must be closed.
    return end ? worker.once('exit', end) : worker;
  } catch (error) {
    port.close();
    throw error;
  }
}

/** A worker's own workers call the tests' thread directly. */
function admit(
  target: Target | undefined,
  port: MessagePort,
  name: string,
  closesFiles: boolean,
): { admission: Admission; end?: () => void } {
  const { link } = thisThread;
  if (link && (!target || link.owns(target))) return { admission: link.ask('admit', port, name, closesFiles) };
  return new Session(port, new Rota(target, name), closesFiles);
}

/**
 * When a worker inherits flags, Node passes over those that are for a whole process. In a list it refuses them, and only
 * its error tells which they are.
 */
function withInheritedFlags(flags: readonly string[], start: (flags: readonly string[]) => Worker): Worker {
  try {
    return start(flags);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_WORKER_INVALID_EXEC_ARGV') throw error;
    const isRefused = (flag = ''): boolean => `${message}, `.includes(` ${flag}, `);
    const kept = flags.filter((flag, index) => !isRefused(flag.startsWith('-') ? flag : flags[index - 1]));
    if (kept.length === flags.length) throw error;
    return withInheritedFlags(kept, start);
  }
}
