import { shuffledOrder } from '../../config/random';
import { Failure } from '../../errors/failure';
import { sortByName } from '../../path/name-bytes';
import type { DirectoryEntry } from '../../provider/provider';
import type { MemoryStore } from '../memory-store';
import { changedEntriesOf, isInPlace } from '../overlay/changes';
import { listOverlay } from '../overlay/lower-directory';
import type { Directory } from '../tree/directory';
import { isHidden } from './unlisted';

/** Reads a directory that the caller may read. */
export function listDirectory(store: MemoryStore, directory: Directory): readonly DirectoryEntry[] | Failure {
  const isFiltered = store.listsChangesOnly && isInPlace(store, directory);
  const entries = isFiltered ? changedEntriesOf(store, directory) : entriesOf(store, directory);
  if (directory.links > 0) store.markAccessed(directory);
  return entries;
}

/** Whether a directory can be removed. If so, it loses the entries that no listing shows. */
export function vacate(store: MemoryStore, directory: Directory): boolean {
  if (directory.extras === undefined) return directory.size === 0;
  const entries = entriesOf(store, directory);
  if (entries instanceof Failure || entries.length > 0) return false;
  const { tree, configuration } = store;
  const hidden = tree.directory(directory.number).entries();
  return hidden.every(({ name, number }) =>
    store.discard(directory, configuration.names.canonical(name), tree.get(number)),
  );
}

function entriesOf(store: MemoryStore, directory: Directory): readonly DirectoryEntry[] | Failure {
  const { tree, configuration } = store;
  const { directoryOrder, seed } = configuration;
  const order = directoryOrder === 'shuffled' ? shuffledOrder(seed) : store.platform.presentation.compareNames;
  const { extras } = directory;
  if (extras === undefined) return directory.list(order);

  const entries = extras.lower ? listOverlay(store, directory, extras.lower) : directory.list(order);
  if (entries instanceof Failure) return entries;
  const sorted = extras.lower ? sortByName([...entries], order) : entries;
  if (!extras.hasUnlisted) return sorted;
  return sorted.filter(({ name, kind }) => {
    const own = kind === 'directory' && directory.get(configuration.names.canonical(name));
    const node = own && tree.find(own.number);
    return !node || !isHidden(tree, node);
  });
}
