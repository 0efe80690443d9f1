import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Invitation, Reply, Request, WorkerData } from '../protocol';
import type { Connect } from './backend';
import { toFault } from './fault';
import { createSession, type Session } from './session';

const HEARTBEAT_MS = 1000;
const PULSE_LIMIT = 2 ** 30;

/** Makes this thread the worker for one kind of server. */
export function serve<Settings>(connect: Connect<Settings>): void {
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
    for (const port of ports) port.postMessage({ id: 0, fault: toFault(error).report() } satisfies Reply);
  });
  parentPort?.on('message', ({ port }: Invitation) => {
    const session = createSession(connect);
    port.on('message', (request: Request) => void answer(port, session, request).then(beat));
    port.on('close', () => {
      ports.delete(port);
      session.end();
    });
    ports.add(port);
  });
}

async function answer(port: MessagePort, session: Session, { id, method, args }: Request): Promise<void> {
  try {
    // The bridge's types have matched the arguments to the method.
    const value = await (session[method] as (...args: unknown[]) => Promise<unknown>)(...args);
    port.postMessage({ id, value } satisfies Reply, value instanceof Uint8Array ? [value.buffer as ArrayBuffer] : []);
  } catch (error) {
    port.postMessage({ id, fault: toFault(error).report() } satisfies Reply);
  }
}
