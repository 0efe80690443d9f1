import { Failure } from '../../errors/failure';
import { IOException } from '../../errors/io-exceptions';
import { quote } from '../../errors/illegal-argument';
import type { Inode } from '../tree/inode';
import { openOptions } from '../../provider/provider';
import { copyUp } from '../overlay/lower-file';
import { readInFile } from '../operations/mount';
import type { MemoryStore } from '../memory-store';

/** The inode, with its mounted entries or bytes read in. Only for a throwaway fork, since it lifts the size limit. */
export function whole<T extends Inode>(store: MemoryStore, node: T): T {
  const lower = node.kind === 'file' ? node.extras?.lower : undefined;
  if (!node.extras?.unread && !lower) return node;
  store.tree.disk.maxBlockCount = Number.MAX_SAFE_INTEGER;
  const handle = lower?.open(openOptions({ read: true }));
  let result;
  if (node.kind === 'directory') result = store.readIn(node);
  else if (node.kind === 'file') result = handle ? copyUp(store, node, handle) : readInFile(store, node);
  if (handle && !(handle instanceof Failure)) handle.close();
  // An inode never changes its kind.
  if (!(result instanceof Failure)) return store.tree.get(node.number) as T;
  const code = store.platform.errors.codeOf('open', result);
  throw new IOException(`The mounted ${quote(node.name)} cannot be read: ${result.detail ?? code}`, code);
}
