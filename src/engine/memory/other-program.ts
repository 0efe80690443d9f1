import { Failure } from '../errors/failure';
import { illegalArgument, requireOneOf, requireOptions } from '../errors/illegal-argument';
import { nodeAt } from './tree/look-up';
import type { ForeignHold, Hold, Sharing } from './holds';
import { MemoryFile } from './memory-file';
import { storedName, type MemoryStore } from './memory-store';

const EVERY_USE: readonly Sharing[] = ['read', 'write', 'delete'];

/** How another program holds a file. */
export interface HoldOptions {
  /** What it lets others do with the file meanwhile. By default nothing. Renaming counts as `delete`. */
  readonly share?: readonly Sharing[];
}

/** A file or directory that another program has open. */
export interface HeldFile extends Disposable {
  /** The other program lets go. Closing twice is harmless. */
  close(): void;
}

/** Opens a file for reading as another program. Like one, it fails if the file is in a use that it does not share. */
export function holdOpen(store: MemoryStore, path: string, options: HoldOptions = {}): HeldFile | Failure {
  const shares = checkShares(options);
  const location = store.locate(path, 'always');
  if (location instanceof Failure) return location;
  const node = nodeAt(location);
  if (node instanceof Failure) return node;
  const isInOtherUse = [...store.holds.on(node.number)].some((each) =>
    usesOf(each).some((use) => !shares.includes(use)),
  );
  const refusal = isInOtherUse && store.platform.rules.useLocksNames ? Failure.busy : store.checkShared(node, 'read');
  if (refusal) return refusal;

  const hold: ForeignHold = {
    number: node.number,
    directory: location.directory.number,
    name: storedName(store, location),
    shares,
  };
  store.holds.add(hold);
  store.foreignHolds.push(hold);
  const close = (): void => {
    const index = store.foreignHolds.indexOf(hold);
    if (index < 0) return;
    store.foreignHolds.splice(index, 1);
    store.release(hold);
  };
  return { close, [Symbol.dispose]: close };
}

function checkShares(options: HoldOptions): readonly Sharing[] {
  requireOptions('holdOpen()', options, ['share']);
  const { share = [] } = options;
  if (!Array.isArray(share)) throw illegalArgument('holdOpen(): share', "an array, such as ['read']", share);
  return share.map((use) => requireOneOf('holdOpen(): each of share', use, EVERY_USE));
}

function usesOf(hold: Hold): readonly Sharing[] {
  if (hold instanceof MemoryFile) return (['read', 'write'] as const).filter((use) => hold.options[use]);
  return 'shares' in hold ? ['read'] : [];
}
