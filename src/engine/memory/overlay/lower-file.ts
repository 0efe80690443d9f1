import { Failure } from '../../errors/failure';
import type { Attributes, OpenOptions, Outcome } from '../../provider/provider';
import type { Hold } from '../holds';
import { MemoryFile } from '../memory-file';
import type { MemoryStore } from '../memory-store';
import type { FileInode, Inode } from '../tree/inode';
import { followLower } from './lower-directory';
import type { LowerHandle } from './lower-entry';

const CHUNK_SIZE = 64 * 1024;

/** An open file whose bytes are in the lower tree. It reads them there, until the first write copies them to memory. */
export class LowerFile extends MemoryFile {
  /** A failure if it was opened only for writing, and the lower file cannot be read. */
  readonly #handle: LowerHandle | Failure;

  constructor(store: MemoryStore, options: OpenOptions, hold: Hold, handle: LowerHandle | Failure) {
    super(store, options, hold.number, hold.directory, hold.name);
    this.#handle = handle;
  }

  override read(target: Uint8Array, position: number | null): number | Failure {
    const node = this.#lowerNode();
    const handle = this.#handle;
    if (!node || !this.options.read || handle instanceof Failure) return super.read(target, position);
    if (node.kind === 'device') return handle.read(target, position);
    const count = handle.read(target, position ?? this.position);
    if (position === null && !(count instanceof Failure)) this.position += count;
    return count;
  }

  override write(source: Uint8Array, position: number | null): number | Failure {
    const node = this.options.write && source.length > 0 ? this.#lowerNode() : undefined;
    const handle = this.#handle;
    if (node?.kind === 'device') return handle instanceof Failure ? handle : handle.write(source, position);
    return (node?.kind === 'file' && copyUp(this.store, node, handle)) || super.write(source, position);
  }

  override truncate(size: number): Outcome {
    const node = this.options.write && size > 0 ? this.#lowerNode() : undefined;
    return (node?.kind === 'file' && copyUp(this.store, node, this.#handle, size)) || super.truncate(size);
  }

  override stat(): Attributes | Failure {
    const node = this.#lowerNode();
    const attributes = node?.kind === 'file' && !(this.#handle instanceof Failure) && this.#handle.stat();
    if (attributes instanceof Failure) return attributes;
    if (node && attributes) followLower(this.store.tree.edit(node), attributes);
    return super.stat();
  }

  override close(): Outcome {
    return super.close() ?? (this.#handle instanceof Failure ? undefined : this.#handle.close());
  }

  /** The inode, while it is open and its bytes have not been copied. */
  #lowerNode(): Inode | undefined {
    const node = this.node();
    return node instanceof Failure || node.extras?.lower === undefined ? undefined : node;
  }
}

/** Copies a lower file's bytes, up to `limit`, to memory. Holes stay holes. If it fails, it has changed nothing. */
export function copyUp(
  { tree }: MemoryStore,
  node: FileInode,
  handle: LowerHandle | Failure,
  limit = Infinity,
): Outcome {
  if (handle instanceof Failure) return handle;
  const attributes = handle.stat();
  if (attributes instanceof Failure) return attributes;
  const own = tree.edit(node);
  const { content } = own;
  const hasHoles = attributes.allocated < attributes.size;
  const chunk = new Uint8Array(CHUNK_SIZE);
  let size = 0;
  while (size < limit) {
    const count = handle.read(chunk.subarray(0, Math.min(CHUNK_SIZE, limit - size)), size);
    if (count === 0) break;
    const bytes = count instanceof Failure ? count : chunk.subarray(0, count);
    if (bytes instanceof Failure || content.roomAt(size, bytes.length) < bytes.length) {
      content.truncate(0);
      content.resize(attributes.size);
      return bytes instanceof Failure ? bytes : Failure.noSpace;
    }
    if (hasHoles) content.writeSparsely(size, bytes);
    else content.writeFrom(size, bytes);
    size += bytes.length;
  }
  content.resize(size);
  own.extras = { ...own.extras, lower: undefined, isMirror: false };
  return undefined;
}
