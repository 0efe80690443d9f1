import { UnsupportedOperationException } from '../../engine/errors/exceptions';
import { FileSystem } from '../../engine/file-system/file-system';

/**
 * The same files, to look at without being noticed: no permission or injected fault stands in the way, no access
 * time moves and no trace grows. A file system that is not in memory is returned as it is.
 * @param listsOwnOnly Whether an overlay lists only what is not just the real disk's.
 */
export function inspectionOf(fileSystem: FileSystem, listsOwnOnly = false): FileSystem {
  try {
    const provider = fileSystem.memoryProvider('Inspection').inspect();
    provider.store.listsChangesOnly = listsOwnOnly;
    return new FileSystem(provider);
  } catch (error) {
    if (error instanceof UnsupportedOperationException) return fileSystem;
    throw error;
  }
}
