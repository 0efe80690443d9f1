// Judges the paths that a child is given and that lie outside its twin.
import { hostFileSystem } from '../../backends/host/host-file-system';
import { isUntouched, overlayChanges } from '../../backends/host/overlay';
import { realSystem } from '../../backends/host/real-system';
import { Failure } from '../../engine/errors/failure';
import type { Target } from '../target';
import { childOf, find, hasSameBytes, type Place } from './twin/entries';
import { isInATwin, namesBelow } from './twin/places';
import type { Twin } from './twin/twin';

/** A mounted tree that is alike this far is taken to be alike. */
const COMPARED_LIMIT = 1000;

/** The first path at or below this one where memory has something else than the child will find. */
export function firstDifference({ fileSystem, reach }: Target, twin: Twin, path: string): string | undefined {
  const counts = (each: string): boolean => !twin.locate(each) && !isInATwin(each) && !reach.passThrough?.covers(each);
  if (!counts(path)) return undefined;
  if (reach.overlay) {
    if (isUntouched(fileSystem, path)) return undefined;
    return overlayChanges(fileSystem).find((change) => namesBelow(path, change.path) && counts(change.path))?.path;
  }
  const pending: Place[] = [{ provider: fileSystem.inspect().provider, path }];
  for (const memory of pending) {
    const real = { provider: hostFileSystem().provider, path: memory.path };
    const [inMemory, onDisk] = [find(memory), real.provider.stat(real.path, true)];
    // Without an overlay, a path that memory lacks is meant to be real, as that of a program is.
    if (!inMemory || inMemory.kind === 'device' || inMemory.kind === 'link' || !counts(memory.path)) continue;
    if (onDisk instanceof Failure || onDisk.kind !== inMemory.kind) return memory.path;
    if (inMemory.kind === 'file' && !(inMemory.size === onDisk.size && hasSameBytes(memory, real, inMemory.size)))
      return memory.path;
    const listing = inMemory.kind === 'directory' ? memory.provider.list(memory.path) : [];
    if (listing instanceof Failure) continue;
    for (const { name } of listing) if (pending.length < COMPARED_LIMIT) pending.push(childOf(memory, name));
  }
  return undefined;
}

/** Whether neither side has the path, but it is in one of the test's directories. The test would look for it there. */
export function isNewInMemoryDirectory({ fileSystem, reach }: Target, twin: Twin, path: string): boolean {
  const { fs, path: host } = realSystem();
  const parent = host.dirname(path);
  if (parent === host.dirname(parent) || twin.locate(path) || reach.passThrough?.covers(path)) return false;
  const memory = fileSystem.memoryProvider('follow');
  const isMemorys = find({ provider: memory, path: parent }) && !(reach.overlay && fs.existsSync(parent));
  return Boolean(isMemorys) && !fs.existsSync(path) && !find({ provider: memory, path });
}
