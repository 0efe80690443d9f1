import { Configuration } from '../../engine/config/configuration';
import { Failure } from '../../engine/errors/failure';
import { illegalArgument } from '../../engine/errors/illegal-argument';
import { diff } from '../../engine/file-system/analysis/diff';
import { FileSystem } from '../../engine/file-system/file-system';
import { MemoryProvider } from '../../engine/memory/memory-provider';
import { showsLower } from '../../engine/memory/overlay/changes';
import { layOver } from '../../engine/memory/overlay/lower-directory';
import { OverlayProvider } from '../../engine/memory/overlay/overlay-provider';
import { nodeAt, pathOf } from '../../engine/memory/tree/look-up';
import { compareBytes } from '../../engine/path/name-bytes';
import { walk } from '../wrappers/walk';
import { aliasDrive } from './drive-alias';
import { hostPlatform } from './host-failure';
import { hostFileSystem } from './host-file-system';
import { HostEntry } from './overlay-entry';
import { OverlayView } from './overlay-view';
import { realSystem } from './real-system';

/**
 * A file system that shows the whole real disk, and keeps every change in memory. It looks at a real file only when
 * a path reaches it. The working directory, the user and the umask are those of the process.
 * @param configuration Gives the platform, the rules for names and the limits. By default the host's preset.
 * @throws `IllegalArgumentException` if the argument is not a `Configuration`.
 * @example
 * import assert from 'node:assert/strict';
 * import { existsSync } from 'node:fs';
 * import { newOverlay } from 'heapfs/host';
 *
 * const disk = newOverlay();
 * disk.fs.rmSync('package.json');
 * assert.ok(existsSync('package.json')); // The real one stays.
 */
export function newOverlay(configuration?: Configuration): FileSystem {
  if (configuration !== undefined && !(configuration instanceof Configuration)) {
    throw illegalArgument('newOverlay(): the argument', 'a Configuration, such as Configuration.unix()', configuration);
  }
  const presets = { linux: 'unix', darwin: 'osX', win32: 'windows' } as const;
  const view = OverlayView.of(configuration ?? Configuration[presets[hostPlatform().name]]());
  const disk = untouched(view);
  disk.umask(realSystem().umask());
  disk.chdir(view.shownPathOf(hostFileSystem().cwd()));
  return disk;
}

/**
 * What would be different on the real disk if the overlay's changes were made there, in the order of the paths.
 * @internal
 */
export function overlayChanges(overlay: FileSystem): { path: string; kind: 'added' | 'changed' | 'removed' }[] {
  const difference = diff(untouched(OverlayView.of(overlay.configuration)), overlay);
  return (['added', 'changed', 'removed'] as const)
    .flatMap((kind) => difference[kind].map((path) => ({ path, kind })))
    .sort((a, b) => compareBytes(a.path, b.path));
}

/**
 * Whether a path has the same in the overlay as on the real disk, be that nothing. Links are followed, and a
 * directory counts with all that is in it. It meets no fault and shows in no trace.
 * @internal
 */
export function isUntouched(overlay: FileSystem, path: string): boolean {
  const provider = overlay.memoryProvider('isUntouched()');
  const { store } = provider;
  const context = overlay.processState.sync;
  const given = context.path(path);
  const { pathType } = overlay.configuration;
  const absolute = pathType.rootOf(given) === '' ? pathType.childOf(overlay.cwd(), given) : given;
  const changed = Failure.exists;
  const end = walk(provider, absolute, true, (place) => (showsLower(store, place, false) ? undefined : changed));
  return store.isOverlay && end !== changed && (end instanceof Failure || showsLower(store, end, true));
}

/**
 * Has a directory from `addUnlistedDirectories` show the files of a real one. Any other stays as it is.
 * @internal
 */
export function showInOverlay(overlay: FileSystem, realPath: string, path: string): void {
  const { store } = overlay.memoryProvider('showInOverlay()');
  const directory = nodeAt(store.locate(path, 'always'));
  if (directory instanceof Failure || directory.kind !== 'directory' || !directory.extras?.isUnlisted) return;
  const lower = HostEntry.at(OverlayView.of(overlay.configuration), directory.name, realPath, pathOf(store, directory));
  if (!(lower instanceof Failure)) layOver(store, directory, lower);
}

function untouched(view: OverlayView): FileSystem {
  const provider = MemoryProvider.create(view.configuration);
  const { store } = provider;
  for (const [root, realRoot] of view.roots) {
    const lower = HostEntry.at(view, root, realRoot, root);
    const directory = store.tree.root(view.configuration.names.canonical(root));
    // A drive may have no medium in it, and then shows as empty.
    if (directory && !(lower instanceof Failure)) layOver(store, directory, lower);
    aliasDrive(store, realRoot, root);
  }
  return new FileSystem(OverlayProvider.from(provider));
}
