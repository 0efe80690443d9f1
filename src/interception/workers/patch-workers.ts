import type * as Threads from 'node:worker_threads';
import { onHost } from '../../backends/host/on-host';
import { realSystem } from '../../backends/host/real-system';
import { callersTarget } from '../escapes';
import { patch } from '../patches';
import { startWorkerFor, type Start } from './start-worker';

/** It is not left until the module is requested, since Node 20 does not tell of an `import`. */
export function patchWorkers(): void {
  // Not by `import`, which a runner may answer with a mock.
  const threads = realSystem().modules.Module.createRequire(process.execPath)('node:worker_threads') as typeof Threads;
  const { Worker } = threads;
  const substitute = new Proxy(Worker, {
    construct(_, [script, options]: unknown[], Derived): object {
      // Node resolves a relative path from `process.cwd()`, and will look for the script on the real disk.
      const start: Start = (...args) => onHost(true, () => Reflect.construct(Worker, args, Derived) as Threads.Worker);
      const target = callersTarget();
      return target ? startWorkerFor(target, script, options, start) : start(script, options);
    },
  });
  patch(threads, 'Worker', () => substitute);
  patch(Worker.prototype, 'constructor', () => substitute);
}
