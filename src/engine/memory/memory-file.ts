import { Failure } from '../errors/failure';
import type {
  AttributeChanges,
  Attributes,
  DirectoryEntry,
  OpenFile,
  OpenOptions,
  Outcome,
} from '../provider/provider';
import type { LentBytes } from './disk/block';
import type { Extras, FileInode, Inode } from './tree/inode';
import { attributesOf, changeAttributes } from './operations/attributes';
import type { Hold } from './holds';
import { listDirectory } from './operations/list';
import type { MemoryStore } from './memory-store';

const OWN_BYTES: Extras = { source: undefined, unread: undefined, lower: undefined, isMirror: false };

/** An open file of an in-memory file system. It keeps the inode's number, since a write may replace the object. */
export class MemoryFile implements OpenFile, Hold {
  position = 0;
  /** Runs as it closes. */
  onClose: (() => void) | undefined = undefined;
  #isOpen = true;

  constructor(
    protected readonly store: MemoryStore,
    readonly options: OpenOptions,
    public number: number,
    public directory: number,
    public name: string,
  ) {
    store.holds.add(this);
    store.openFileCount++;
  }

  read(target: Uint8Array, position: number | null): number | Failure {
    const refusal = this.#refusal(this.options.read);
    if (refusal) return refusal;
    const node = this.store.tree.get(this.number);
    if (node.kind === 'device' || target.length === 0) return 0;
    if (node.kind !== 'file') return Failure.isDirectory;
    const count = node.content.readInto(position ?? this.position, target);
    this.#markRead(node, position === null ? count : 0);
    return count;
  }

  /** A `read` of the whole file that copies nothing. `undefined` leaves the work, or the failure, to `read`. */
  lend(): LentBytes | undefined {
    if (this.position > 0 || this.#refusal(this.options.read)) return undefined;
    const node = this.store.tree.get(this.number);
    const lent = node.kind === 'file' ? node.content.lend() : undefined;
    if (lent) this.#markRead(node, lent.length);
    return lent;
  }

  write(source: Uint8Array, position: number | null): number | Failure {
    const refusal = this.#refusal(this.options.write);
    if (refusal) return refusal;
    const node = this.store.tree.get(this.number);
    if (node.kind === 'directory') return Failure.isDirectory;
    if (node.kind !== 'file' || source.length === 0) return source.length;

    const { limits, rules } = this.store.platform;
    const appends = this.options.append && (position === null || rules.appendOverridesPosition);
    const size = node.content.size();
    const at = appends ? size : (position ?? this.position);
    if (at >= limits.fileSize) return Failure.fileTooLarge;
    const { mode } = node;
    const own = this.markModified(node);
    if (own.mode !== mode) this.store.announce(own, this, 'attributes');
    const count = own.content.roomAt(at, at + source.length > limits.fileSize ? limits.fileSize - at : source.length);
    if (count === 0) return Failure.noSpace;
    own.content.writeFrom(at, count === source.length ? source : source.subarray(0, count));
    if (position === null) this.position = at + count;
    this.store.announce(own, this, at + count > size ? 'modified' : 'overwritten');
    return count;
  }

  truncate(size: number): Outcome {
    const node = this.node();
    if (node instanceof Failure) return node;
    const { limits, rules } = this.store.platform;
    const { write, append, special } = this.options;
    if (!write || (append && !rules.truncatesWhileAppending && !special?.isMapped)) return Failure.wrongOpenMode;
    if (node.kind !== 'file') return Failure.invalidArgument;
    if (size > limits.fileSize) return Failure.fileTooLarge;
    this.resize(node, size);
    return undefined;
  }

  /** `truncate`, without checks. */
  resize(node: FileInode, size: number): void {
    const { mode } = node;
    const own = this.markModified(node);
    own.content.resize(size);
    // Linux sends one event for both, which does not merge with that of a later write.
    this.store.announce(own, this, own.mode === mode ? 'modified' : 'attributes');
  }

  /** Where it has bytes and not holes. `undefined` if its bytes are not in memory. */
  extents(): [start: number, length: number][] | undefined {
    const node = this.node();
    return node instanceof Failure || node.kind !== 'file' || node.extras?.lower ? undefined : node.content.extents();
  }

  stat(): Attributes | Failure {
    const node = this.node();
    return node instanceof Failure ? node : attributesOf(this.store, node);
  }

  change(changes: AttributeChanges): Outcome {
    const node = this.node();
    if (node instanceof Failure) return node;
    const maySetTimes = this.options.write || this.store.platform.rules.setsTimesWithoutWriteAccess;
    if (!maySetTimes && (changes.accessed ?? changes.modified) !== undefined) return Failure.wrongOpenMode;
    return changeAttributes(this.store, node, this, changes);
  }

  list(): readonly DirectoryEntry[] | Failure {
    const node = this.node();
    if (node instanceof Failure) return node;
    return node.kind === 'directory' ? listDirectory(this.store, node) : Failure.notDirectory;
  }

  sync(): Outcome {
    const node = this.node();
    if (node instanceof Failure) return node;
    if (node.kind === 'device') return Failure.invalidArgument;
    return this.options.write || this.store.platform.rules.syncsWithoutWriteAccess ? undefined : Failure.wrongOpenMode;
  }

  close(): Outcome {
    if (!this.#isOpen) return Failure.notOpen;
    this.#isOpen = false;
    this.store.openFileCount--;
    this.onClose?.();
    this.store.release(this);
    return undefined;
  }

  protected node(): Inode | Failure {
    return this.#refusal(true) ?? this.store.tree.get(this.number);
  }

  protected markModified(node: FileInode): FileInode {
    const { store } = this;
    const own = store.tree.edit(node);
    own.modified = own.changed = store.now();
    if (own.extras?.source ?? own.extras?.lower) own.extras = { ...own.extras, ...OWN_BYTES };
    own.mode = store.platform.permissions.modeAfterWrite(store.user, own);
    return own;
  }

  #refusal(isRightMode: boolean): Outcome {
    if (!this.#isOpen) return Failure.notOpen;
    if (!this.store.isOpen) return Failure.closed;
    return isRightMode ? undefined : Failure.wrongOpenMode;
  }

  #markRead(node: Inode, advance: number): void {
    this.position += advance;
    if (!this.options.keepAccessTime) this.store.markAccessed(node);
  }
}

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
