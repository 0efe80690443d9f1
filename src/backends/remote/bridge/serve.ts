import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { answer, beat } from './answer';
import type { Call, FailureReport, Invitation, Reply, WorkerData } from './messages';

const HEARTBEAT_MS = 1000;

/** Makes this thread a worker for bridges. Each calls the methods of a session of its own, which ends when it closes. */
export function serve(createSession: () => { end(): void }, report: (error: unknown) => FailureReport): void {
  const { pulse } = workerData as WorkerData;
  setInterval(beat, HEARTBEAT_MS, pulse);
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
    port.on('message', (call: Call) => answer({ port, pulse, service: session, report }, call));
    port.on('close', () => {
      ports.delete(port);
      session.end();
    });
    ports.add(port);
  });
}
