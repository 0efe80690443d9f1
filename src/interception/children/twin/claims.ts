// Which running targets use which root. One real folder can show only one test's files at a time.
import { hostFileSystem } from '../../../backends/host/host-file-system';
import { takers, type Target } from '../../target';
import type { Directories } from '../../usual-directories';
import { openTwins } from '../open-twins';
import { remove } from './entries';
import { moveToNewTwin, rootOf, type Folders } from './places';
import { Twin, type Occupant } from './twin';

interface Root {
  /** The innermost comes last. */
  readonly targets: Target[];
  /** The children that tests have left running. Each tells whether it may still write there. */
  readonly strays: Set<() => boolean>;
  twin?: Twin | undefined;
}

const roots = new Map<string, Root>();

/**
 * Reserves the twin's paths until the target ends. If another is using them, the folders move first.
 * @param outer The target that it is a part of and whose files it starts from, which gives way to it.
 * @returns Where the directories are now.
 */
export function claimTwin(target: Target, folders: Folders, outer?: Target): Directories {
  const usual = rootOf(folders);
  if (usual === undefined) return folders.directories;
  const { targets, strays } = at(usual);
  if (targets.includes(target)) return folders.directories;
  const isTaken = (targets.length > 0 && targets.at(-1) !== outer) || [...strays].some((mayWrite) => mayWrite());
  const directories = isTaken ? moveToNewTwin(folders) : folders.directories;
  const path = rootOf({ directories })!;
  const root = at(path);
  root.targets.push(target);
  if (root.twin?.occupants.size) root.twin.show(target);
  target.whenEnded(() => {
    root.targets.splice(root.targets.indexOf(target), 1);
    if (root.twin?.target === target) root.twin.show(root.targets.at(-1));
    closeIfUnused(path);
  });
  return directories;
}

/** Whether the target has a twin's paths, and has not ended. */
export function hasClaim(target: Target): boolean {
  return roots.get(rootOf(target) ?? '')?.targets.includes(target) ?? false;
}

/** Whether what the target starts is meant to outlast it: it is a hook, or it has ended already. */
export function isShared(target: Target): boolean {
  return !hasClaim(target) || (target.yields && target !== takers.process);
}

/**
 * The twin with the target's files, which is made at the first need. Only for a target that has a root.
 * @returns Nothing if the target has ended, and another has its paths by now.
 */
export function twinOf(target: Target): Twin | undefined {
  const path = rootOf(target)!;
  const root = at(path);
  if (root.targets.length > 0 && !hasClaim(target)) return undefined;
  if (!root.twin || !openTwins.has(root.twin)) (root.twin = new Twin(path)).pairRoot();
  root.twin.show(target);
  return root.twin;
}

/** Brings in the occupant's last changes, and removes a twin that stayed only for it. */
export function leave(twin: Twin, occupant: Occupant): void {
  twin.dismiss(occupant);
  closeIfUnused(twin.root);
}

/**
 * Keeps later tests away from these paths while a child may write there.
 * @returns What to call when the child has ended.
 */
export function reserve({ root: path }: Twin, mayWrite: () => boolean): () => void {
  at(path).strays.add(mayWrite);
  return () => {
    const { strays, twin } = at(path);
    strays.delete(mayWrite);
    // The child may have made the folder again.
    if (!twin) remove({ provider: hostFileSystem().provider, path });
  };
}

function closeIfUnused(path: string): void {
  const root = roots.get(path);
  if (!root?.twin || root.targets.length > 0) return;
  if ([...root.twin.occupants].some(({ outlivesTarget }) => outlivesTarget)) return;
  root.twin.close();
  root.twin = undefined;
}

function at(path: string): Root {
  if (!roots.has(path)) roots.set(path, { targets: [], strays: new Set() });
  return roots.get(path)!;
}
