import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Call, FailureReport, Invitation, Reply, WorkerData } from './messages';

const HEARTBEAT_MS = 1000;
const PULSE_LIMIT = 2 ** 30;

/** Makes this thread a worker for bridges. Each calls the methods of a session of its own, which ends when it closes. */
export function serve(createSession: () => { end(): void }, report: (error: unknown) => FailureReport): void {
  const { pulse } = workerData as WorkerData;
  const beat = (): void => {
    const last = Atomics.load(pulse, 0);
    Atomics.compareExchange(pulse, 0, last, last < 0 ? last : (last + 1) % PULSE_LIMIT);
    Atomics.notify(pulse, 0);
  };
  setInterval(beat, HEARTBEAT_MS);
  process.on('exit', () => {
    Atomics.store(pulse, 0, -1);
    Atomics.notify(pulse, 0);
  });

  const ports = new Set<MessagePort>();
  // A thread that sleeps would not hear the worker's `error` event.
  process.on('uncaughtExceptionMonitor', (error) => {
    for (const port of ports) port.postMessage({ id: 0, failure: report(error) } satisfies Reply);
  });
  parentPort?.on('message', ({ port }: Invitation) => {
    const session = createSession();
    const answer = async ({ id, method, args }: Call): Promise<void> => {
      try {
        // The bridge's types have matched the arguments to the method.
        const value = await (Reflect.get(session, method) as (...args: unknown[]) => unknown)(...args);
        const moved = value instanceof Uint8Array ? [value.buffer as ArrayBuffer] : [];
        port.postMessage({ id, value } satisfies Reply, moved);
      } catch (error) {
        port.postMessage({ id, failure: report(error) } satisfies Reply);
      }
    };
    port.on('message', (call: Call) => void answer(call).then(beat));
    port.on('close', () => {
      ports.delete(port);
      session.end();
    });
    ports.add(port);
  });
}
