import { realSystem } from '../../../backends/host/real-system';
import { createParents } from '../../../engine/file-system/trees/create-parents';
import { ProcessState } from '../../../engine/node/context';
import type { Target } from '../../target';
import { hasClaim, leave, twinOf } from './claims';
import { namesBelow, newRoot } from './places';
import { Twin, type Occupant } from './twin';

/** A real folder with the files of a target's working directory. */
export interface Loan {
  readonly folder: string;
  /** Reads the changes back. */
  end(this: void): void;
}

const lent = new Set<Twin>();

/** Whether a real path is in a folder that `lend` made. Using it is no escape. */
export function isLent(path: string): boolean {
  return [...lent].some(({ root }) => namesBelow(root, path));
}

export function lend(target: Target): Loan {
  const cwd = target.fileSystem.cwd();
  const occupant: Occupant = { outlivesTarget: false };
  const own = hasClaim(target) ? twinOf(target) : undefined;
  if (own && namesBelow(own.root, cwd)) {
    own.push();
    own.admit(occupant);
    return { folder: cwd, end: () => leave(own, occupant) };
  }

  const twin = new Twin(newRoot());
  twin.show(target);
  const isPartial = target.reach.overlay && realSystem().fs.existsSync(cwd);
  const { realFolder } = twin.pair(cwd, { includes: () => true, isPartial, isForChildren: false });
  const unlink = linkInMemory(target, twin.root, realFolder, cwd);
  twin.push();
  twin.admit(occupant);
  lent.add(twin);
  const end = (): void => {
    if (!lent.delete(twin)) return;
    twin.dismiss(occupant);
    twin.close();
    unlink();
  };
  target.whenEnded(end);
  return { folder: realFolder, end };
}

/**
 * Lets `node:fs` reach the same files by the real folder's path, as the JavaScript around an addon may.
 * @returns What undoes that.
 */
function linkInMemory({ fileSystem }: Target, root: string, realFolder: string, cwd: string): () => void {
  const { path } = realSystem();
  const memory = fileSystem.memoryProvider('onRealDisk()');
  if (!fileSystem.configuration.roots.includes(path.parse(root).root)) return () => {};
  const made: string[] = [];
  for (let each = path.dirname(realFolder); memory.access(each, 0, true); each = path.dirname(each)) made.push(each);
  createParents(new ProcessState(memory).sync, realFolder);
  memory.createSymbolicLink(realFolder, cwd, 'junction');
  return () => {
    memory.unlink(realFolder);
    for (const directory of made) memory.removeDirectory(directory);
  };
}
