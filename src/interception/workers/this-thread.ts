import type * as Threads from 'node:worker_threads';
import { realSystem } from '../../backends/host/real-system';
import type { Link } from './worker-thread/link';

/** `link` is set in a worker that shares a test's files. */
export const thisThread: { link?: Link } = {};

/** Not by `import`, which a runner may answer with a mock. */
export function realThreads(): typeof Threads {
  return realSystem().modules.Module.createRequire(process.execPath)('node:worker_threads') as typeof Threads;
}
