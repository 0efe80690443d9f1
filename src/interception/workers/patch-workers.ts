import type { Worker as NodeWorker } from 'node:worker_threads';
import { isOnHost, onHost } from '../../backends/host/on-host';
import { findCaller } from '../callers';
import { patch, patchesApply } from '../patches';
import { currentTarget, takers } from '../target';
import { startWorkerFor, type Start } from './start-worker';
import { realThreads, thisThread } from './this-thread';

/** A runner's pool replaces its workers later, with nothing of the runner on the stack. */
const scriptsOfTools = new Set<string>();

/**
 * This cannot wait until a program asks for the module, since Node 20 does not tell of an `import`.
 * @param home The directory of the entries.
 */
export function patchWorkers(home: string): void {
  const threads = realThreads();
  const { Worker } = threads;
  const substitute = new Proxy(Worker, {
    construct(_, [script, options]: unknown[], Derived): object {
      // Node resolves a relative path from `process.cwd()`, and will look for the script on the real disk.
      const start: Start = (...args) => onHost(true, () => Reflect.construct(Worker, args, Derived) as NodeWorker);
      if (!patchesApply() || isOnHost() || isToolsWorker(script)) return start(script, options);
      const target = currentTarget();
      const concernsTests = target ?? thisThread.link ?? takers.tests?.isPreparing();
      return concernsTests ? startWorkerFor(target, { script, options, start, home }) : start(script, options);
    },
  });
  patch(threads, 'Worker', () => substitute);
  patch(Worker.prototype, 'constructor', () => substitute);
}

function isToolsWorker(script: unknown): boolean {
  const { caller } = findCaller();
  const key = typeof script === 'string' ? script : String((script as Partial<URL> | null | undefined)?.href);
  if (caller === 'tool') scriptsOfTools.add(key);
  return caller !== 'project' && scriptsOfTools.has(key);
}
