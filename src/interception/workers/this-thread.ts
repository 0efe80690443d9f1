import type * as Threads from 'node:worker_threads';
import { builtIn } from '../../backends/host/real-system';
import type { Link } from './worker-thread/link';

/** `link` is set in a worker that shares a test's files. */
export const thisThread: { link?: Link } = {};

export function realThreads(): typeof Threads {
  return builtIn<typeof Threads>('node:worker_threads');
}
