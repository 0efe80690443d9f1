import { IllegalArgumentException } from '../../errors/exceptions';
import { illegalArgument, requireBoolean, requireOptions } from '../../errors/illegal-argument';
import { MemoryProvider } from '../../memory/memory-provider';
import { foldSystemLinks, systemLinksOf } from '../../memory/operations/system-links';
import { Snapshot } from '../../memory/snapshots/snapshot';
import { Comparison, type Difference } from '../../memory/snapshots/diff';
import type { MemoryStore } from '../../memory/memory-store';
import type { FileSystem } from '../file-system';

/** What `diff` looks at besides kinds, content, link targets, modes, owners and attributes. */
export interface DiffOptions {
  /** Whether another modification time is a change. By default it is not. */
  readonly times?: boolean;
}

/**
 * What was added, removed and changed. For related states it takes time in proportion to the changes, not the files.
 * @throws `IllegalArgumentException` if the two states have different kinds of path, or compare names differently.
 * @example
 * const before = disk.snapshot();
 * disk.fs.writeFileSync('a.txt', 'text');
 * assert.deepEqual(diff(before, disk).added, ['/work/a.txt']);
 */
export function diff(
  before: Snapshot | FileSystem,
  after: Snapshot | FileSystem,
  options: DiffOptions = {},
): Difference {
  requireOptions('diff()', options, ['times']);
  const [old, present] = [forkOf('before', before), forkOf('after', after)];
  const [one, other] = [old.configuration, present.configuration];
  if (
    one.pathType !== other.pathType ||
    String(one.nameCanonicalNormalization) !== String(other.nameCanonicalNormalization)
  ) {
    throw new IllegalArgumentException('diff(): the two states must have the same path type and compare names alike.');
  }
  if (old.isOverlay !== present.isOverlay) {
    throw new IllegalArgumentException('diff(): an overlay of the real disk can be compared only with another.');
  }
  const links = systemLinksOf(old).filter((name) => systemLinksOf(present).includes(name));
  for (const store of [old, present]) foldSystemLinks(store, links);
  return new Comparison(old, present, requireBoolean('diff(): times', options.times ?? false)).run();
}

function forkOf(role: string, state: Snapshot | FileSystem): MemoryStore {
  if (state instanceof Snapshot) return MemoryProvider.fromSnapshot(state).store;
  if (typeof state?.memoryProvider === 'function') return state.memoryProvider('diff()').fork().store;
  throw illegalArgument(`diff(): ${role}`, 'a file system or a result of snapshot()', state);
}
