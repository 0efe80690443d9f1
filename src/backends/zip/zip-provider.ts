import { Failure } from '../../engine/errors/failure';
import type { MemoryProvider } from '../../engine/memory/memory-provider';
import type { MemoryStore } from '../../engine/memory/memory-store';
import type { Address } from '../../engine/provider/address';
import type { AttributeChanges, Attributes, OpenFile, OpenOptions, Outcome } from '../../engine/provider/provider';
import { ForwardingFile } from '../../engine/provider/forwarding-file';
import { ForwardingProvider } from '../../engine/provider/forwarding-provider';
import type { ArchiveFile } from './archive-file';
import { Contents } from './contents';
import { Edits } from './edits';
import type { ArchiveReader } from './format/archive-reader';
import { ArchiveWriter } from './format/archive-writer';
import { whileHandling } from './format/zip-exception';
import { jarAddress } from './jar-uri';
import { writeArchive } from './write-archive';
import type { ZipSettings } from './zip-options';
import { PERMISSIONS, ZipAttributes } from './zip-view';

/** The modes that `fs` and `Files` pass when their caller names none. */
const UNCHOSEN_MODES = { file: 0o666, directory: 0o777 };

/** Reads and sets the attributes of one file, by its path or through an open file. */
type AttributeAccess = Pick<OpenFile, 'stat' | 'change'>;

/**
 * Wraps the file system in memory that shows an archive's entries and takes all changes. This class
 * adds the `zip` view, notes which attributes were set, and writes the archive back.
 */
export class ZipProvider extends ForwardingProvider {
  override readonly address: Address;
  readonly #contents: Contents;
  readonly #edits = new Edits();
  #hasChanged = false;
  readonly #store: MemoryStore;
  readonly #file: ArchiveFile;
  readonly #reader: ArchiveReader;
  readonly #settings: ZipSettings;

  constructor(memory: MemoryProvider, file: ArchiveFile, reader: ArchiveReader, settings: ZipSettings) {
    super(memory);
    this.#store = memory.store;
    this.#file = file;
    this.#reader = reader;
    this.#settings = settings;
    this.address = jarAddress(file.uri);
    this.#contents = new Contents(memory.store, settings.method, (entry) =>
      reader.openCursor(entry, settings.maxEntrySize),
    );
    memory.watch('/', true, () => (this.#hasChanged = true));
  }

  override stat(path: string, follow: boolean): Attributes | Failure {
    return this.#withView(super.stat(path, follow));
  }

  override change(path: string, changes: AttributeChanges): Outcome {
    return this.#changeThrough(
      { stat: () => this.inner.stat(path, true), change: (each) => this.inner.change(path, each, true) },
      changes,
    );
  }

  override open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    const choosesMode =
      options.create && mode !== UNCHOSEN_MODES.file && this.inner.access(path, 0, true) !== undefined;
    const open = (): OpenFile | Failure =>
      super.open(path, options, choosesMode ? mode : this.#settings.defaultModes.file);
    const present = options.write || options.truncate ? Failure.notFound : this.inner.stat(path, true);
    const file = present instanceof Failure ? open() : this.#contents.openForReading(present, open);
    if (file instanceof Failure) return file;
    const attributes = file.stat();
    if (attributes instanceof Failure) return attributes;
    if (choosesMode) this.#edits.add(attributes, { storesPermissions: true });
    this.#contents.opened(attributes);
    return new ZipFile(file, {
      stat: () => this.#withView(file.stat()),
      change: (changes) => this.#changeThrough(file, changes),
    });
  }

  override createDirectory(path: string, mode: number): Outcome {
    if (mode === UNCHOSEN_MODES.directory) return super.createDirectory(path, this.#settings.defaultModes.directory);
    const failure = super.createDirectory(path, mode);
    const directory = failure ?? super.stat(path, false);
    if (!(directory instanceof Failure)) this.#edits.add(directory, { storesPermissions: true });
    return failure;
  }

  /** If the archive cannot be written, it stays open with its changes. It lets go of the file even so. */
  override close(): void {
    if (!this.isOpen) return;
    try {
      if (this.#hasChanged) whileHandling(`Cannot write ${this.#file.name}`, () => this.#save());
    } finally {
      this.#file.close();
    }
    super.close();
  }

  #save(): void {
    const { codePage } = this.#settings;
    const material = { store: this.#store, old: this.#reader, contents: this.#contents, edits: this.#edits, codePage };
    this.#file.replace((write) => writeArchive(new ArchiveWriter(write), material));
  }

  #withView(file: Attributes | Failure): Attributes | Failure {
    if (file instanceof Failure) return file;
    const contents = this.#contents;
    const edits = this.#edits;
    const extended = new ZipAttributes(
      file.extended,
      edits.storedMode(file),
      () => contents.untouchedEntry(file) ?? contents.compress(file),
    );
    return { ...file, extended };
  }

  #changeThrough(access: AttributeAccess, changes: AttributeChanges): Outcome {
    const file = access.stat();
    if (file instanceof Failure) return file;
    // The view gives a mode, or `null` to store none.
    const chosen = changes.extended?.has(PERMISSIONS) ? changes.extended.get(PERMISSIONS) : changes.mode;
    const storesPermissions = chosen === undefined ? undefined : chosen !== null;
    const defaultMode = this.#settings.defaultModes[file.kind === 'directory' ? 'directory' : 'file'];
    const mode = chosen === undefined ? undefined : Number(chosen ?? defaultMode);
    const extended = changes.extended && new Map(changes.extended).set(PERMISSIONS, undefined);

    const failure = access.change({ ...changes, mode, extended });
    const storesAllTimes = (changes.accessed ?? changes.born) !== undefined;
    if (!failure) this.#edits.add(file, { storesPermissions, storesAllTimes });
    return failure;
  }
}

/** An open file whose attributes go through the provider. */
class ZipFile extends ForwardingFile {
  readonly #access: AttributeAccess;

  constructor(inner: OpenFile, access: AttributeAccess) {
    super(inner);
    this.#access = access;
  }

  override stat(): Attributes | Failure {
    return this.#access.stat();
  }

  override change(changes: AttributeChanges): Outcome {
    return this.#access.change(changes);
  }
}
