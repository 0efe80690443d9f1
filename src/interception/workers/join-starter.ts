import type { FileSystem } from '../../engine/file-system/file-system';
import type { Envelope } from './protocol';
import { realThreads, thisThread } from './this-thread';
import { join } from './worker-thread/join';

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
    thisThread.link = join(home, envelope.heapfsInvitation);
  }
  return thisThread.link?.starter?.fileSystem;
}
