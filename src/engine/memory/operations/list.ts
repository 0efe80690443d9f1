import { shuffledOrder } from '../../config/random';
import type { DirectoryEntry } from '../../provider/provider';
import type { Directory } from '../tree/directory';
import type { MemoryStore } from '../memory-store';

/** Reads a directory that the caller may read. */
export function listDirectory(store: MemoryStore, directory: Directory): readonly DirectoryEntry[] {
  const { directoryOrder, seed } = store.configuration;
  const order = directoryOrder === 'shuffled' ? shuffledOrder(seed) : store.platform.presentation.compareNames;
  const entries = directory.list(order);
  if (directory.links > 0) store.markAccessed(directory);
  return entries;
}
