import { Failure } from '../../errors/failure';
import type { MemoryProvider } from '../../memory/memory-provider';
import { dropIfEmpty, foldSystemLinks, systemLinksOf } from '../../memory/operations/system-links';

/**
 * Trims a throwaway copy of a file system to the files that a program put there. An overlay then lists only its changes.
 * @param hidden Files and directories to remove if they are empty, with the parents that this leaves empty.
 * @param foldsLinks Whether to show a link of the platform, such as a Mac's `/tmp`, as the directory that it leads to.
 */
export function keepOwnFiles(copy: MemoryProvider, hidden: readonly string[], foldsLinks: boolean): void {
  const { store, platform, configuration } = copy;
  const paths = platform.paths.module;
  store.listsChangesOnly = true;
  const links = foldsLinks ? systemLinksOf(store) : [];
  foldSystemLinks(store, links);
  dropIfEmpty(store, links);

  const kept = [configuration.workingDirectory, copy.workingDirectory()];
  for (let path of hidden) {
    const leadsToAnother = hidden.some((other) => other !== path && other === copy.realPath(path, true));
    const found = copy.stat(path, false);
    const isEmptyFile = !(found instanceof Failure) && found.kind === 'file' && found.size === 0;
    if ((leadsToAnother || isEmptyFile) && !copy.unlink(path)) path = paths.dirname(path);
    while (!kept.includes(path) && !copy.removeDirectory(path)) path = paths.dirname(path);
  }
}
