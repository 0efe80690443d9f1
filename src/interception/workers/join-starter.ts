import type * as Threads from 'node:worker_threads';
import { realSystem } from '../../backends/host/real-system';
import type { FileSystem } from '../../engine/file-system/file-system';
import type { Envelope } from './protocol';
import { join } from './worker-thread/join';
import type { Link } from './worker-thread/link';

let link: Link | undefined;

/** Not by `import`, which a runner may answer with a mock. */
export function realThreads(): typeof Threads {
  return realSystem().modules.Module.createRequire(process.execPath)('node:worker_threads') as typeof Threads;
}

/**
 * If this thread is a worker that was invited to share a test's files, sends its calls there.
 * @param home The directory of the entries.
 * @returns The file system of the test or process that started it, if one did.
 */
export function joinStarter(home: string): FileSystem | undefined {
  const threads = realThreads();
  const envelope = threads.workerData as Partial<Envelope> | null | undefined;
  if (envelope?.heapfsInvitation) {
    Reflect.set(threads, 'workerData', envelope.workerData);
    link = join(home, envelope.heapfsInvitation);
  }
  return link?.starter?.fileSystem;
}

/** This thread's link to that of the tests, if it has one. */
export function currentLink(): Link | undefined {
  return link;
}
