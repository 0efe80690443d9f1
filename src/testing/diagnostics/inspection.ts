import { UnsupportedOperationException } from '../../engine/errors/exceptions';
import { FileSystem } from '../../engine/file-system/file-system';

/**
 * The same files, to look at without being noticed: no permission or injected fault stands in the way, no access
 * time moves and no trace grows. A file system that is not in memory is returned as it is.
 */
export function inspectionOf(fileSystem: FileSystem): FileSystem {
  try {
    return new FileSystem(fileSystem.memoryProvider('Inspection').inspect());
  } catch (error) {
    if (error instanceof UnsupportedOperationException) return fileSystem;
    throw error;
  }
}
