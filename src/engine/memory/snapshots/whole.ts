import { Failure } from '../../errors/failure';
import { IOException } from '../../errors/io-exceptions';
import { quote } from '../../errors/illegal-argument';
import type { Inode } from '../tree/inode';
import { readInFile } from '../operations/mount';
import type { MemoryStore } from '../memory-store';

/** The inode, with its mounted entries or bytes read in. Only for a throwaway fork, since it lifts the size limit. */
export function whole<T extends Inode>(store: MemoryStore, node: T): T {
  if (!node.extras?.unread) return node;
  // Looking must not fail for want of space.
  store.tree.disk.maxBlockCount = Number.MAX_SAFE_INTEGER;
  const result = node.kind === 'directory' ? store.readIn(node) : node.kind === 'file' && readInFile(store, node);
  // An inode never changes its kind.
  if (!(result instanceof Failure)) return store.tree.get(node.number) as T;
  const code = store.platform.errors.codeOf('open', result);
  throw new IOException(`The mounted ${quote(node.name)} cannot be read: ${result.detail ?? code}`, code);
}
