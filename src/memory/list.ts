import type { DirectoryEntry } from '../provider/provider';
import type { Directory } from '../tree/directory';
import type { Store } from './store';

/** Reads a directory that the caller may read. */
export function listDirectory(store: Store, directory: Directory): readonly DirectoryEntry[] {
  const entries = directory.list(store.platform.presentation.compareNames);
  if (directory.links > 0) store.markAccessed(directory);
  return entries;
}
