import { MessageChannel, Worker } from 'node:worker_threads';
import { clearTimeout, setTimeout } from '../../../runtime/timers';
import { onHost } from '../../host/on-host';
import type { Line } from './bridge';
import type { Invitation, WorkerData } from './messages';

/** How long a worker outlives its last bridge, so that a suite which opens one for each test starts it once. */
const LINGER_MS = 2000;
/** The worker signals each second that it is alive. After this long without a signal, it is ended. */
const DEADLINE_MS = 30_000;

const workers = new Map<string, SharedWorker>();

/** The one worker thread that all bridges to a script share. It never keeps the process alive. */
export class SharedWorker {
  readonly pulse = new Int32Array(new SharedArrayBuffer(4));
  readonly #thread: Worker;
  #ports = 0;
  #ending: NodeJS.Timeout | undefined;

  /** @param script The worker's entry file. */
  static running(script: string): SharedWorker {
    const known = workers.get(script);
    if (known && !known.hasEnded) return known;
    const worker = new SharedWorker(script);
    workers.set(script, worker);
    return worker;
  }

  private constructor(script: string) {
    const workerData: WorkerData = { pulse: this.pulse };
    // The process's own flags may load a test runner's hooks, which the worker has no use for.
    this.#thread = onHost(true, () => new Worker(script, { workerData, execArgv: [] }));
    this.#thread.on('error', () => this.end());
    this.#thread.unref();
  }

  get hasEnded(): boolean {
    return Atomics.load(this.pulse, 0) < 0;
  }

  /** A line of its own for one bridge. */
  connect(): Line {
    clearTimeout(this.#ending);
    this.#ports++;
    const { port1: port, port2 } = new MessageChannel();
    this.#thread.postMessage({ port: port2 } satisfies Invitation, [port2]);
    return {
      port,
      pulse: this.pulse,
      deadline: DEADLINE_MS,
      ended: 'The worker thread has ended. Close the file system and open it again',
      onSilence: () => void this.end(),
      onClose: () => {
        if (--this.#ports === 0) this.#ending = setTimeout(() => this.end(), LINGER_MS).unref();
      },
    };
  }

  end(): void {
    Atomics.store(this.pulse, 0, -1);
    void this.#thread.terminate();
  }
}
