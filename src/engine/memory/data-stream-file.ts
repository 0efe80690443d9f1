import type { OpenOptions, Outcome } from '../provider/provider';
import type { FileInode } from './tree/inode';
import type { Hold } from './holds';
import { MemoryFile } from './memory-file';
import type { MemoryStore } from './memory-store';

/** An open alternate data stream. It keeps its owner in use too, and a write counts as a change to the owner. */
export class DataStreamFile extends MemoryFile {
  readonly #owner: Hold;

  constructor(store: MemoryStore, options: OpenOptions, number: number, owner: Hold) {
    super(store, options, number, owner.directory, owner.name);
    this.#owner = owner;
    store.holds.add(owner);
  }

  override close(): Outcome {
    return super.close() ?? void this.store.release(this.#owner);
  }

  protected override markModified(node: FileInode): FileInode {
    const { tree } = this.store;
    const stream = super.markModified(node);
    const owner = tree.edit(tree.get(this.#owner.number));
    owner.modified = owner.changed = stream.modified;
    return stream;
  }
}
