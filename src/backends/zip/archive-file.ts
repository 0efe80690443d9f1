import { Buffer } from 'node:buffer';
import { Failure } from '../../engine/errors/failure';
import { CREATING } from '../../engine/nio/channels/open-mode';
import { OpenedFile } from '../../engine/nio/channels/opened-file';
import type { Face } from '../../engine/nio/face';
import { createUnique } from '../../engine/nio/operations/temporary';
import { faceOf, type Path } from '../../engine/nio/path';
import { EXECUTE, WRITE } from '../../engine/platform/permissions';
import { openOptions, type Attributes, type OpenFile } from '../../engine/provider/provider';
import { blocking } from '../../engine/provider/waiting';
import { ArchiveWriter } from './format/archive-writer';
import { NO_BYTES, type Bytes } from './format/records';
import { ZipException } from './format/zip-exception';

type Produce = (write: (bytes: Buffer) => void) => void;

const READING = openOptions({ read: true });

/** The open file that holds an archive, on any file system. Its methods throw Java's errors. */
export class ArchiveFile implements Bytes {
  /** Its path, for messages. */
  readonly name: string;
  readonly uri: string;
  readonly size: number;
  readonly owner: { readonly id: number; readonly name: string };
  readonly group: { readonly id: number; readonly name: string };
  readonly clock: () => number;
  readonly #face: Face;
  /** Free of links, so that the archive is replaced and not a link to it. */
  readonly #path: Path;
  #file: OpenFile | undefined;

  constructor(path: Path) {
    const face = (this.#face = faceOf(path));
    this.name = String(path);
    this.#path = path.toRealPath();
    this.uri = this.#path.toUri();
    this.clock = face.configuration.fileTimeSource;
    const attributes = this.#opened().stat();
    if (attributes instanceof Failure) this.close();
    const file = face.check(attributes, 'fstat', path);
    this.size = file.size;
    this.owner = { id: file.uid, name: face.principals.of('user', file).name };
    this.group = { id: file.gid, name: face.principals.of('group', file).name };
  }

  /** Makes an archive without entries. */
  static create(path: Path): void {
    const file = OpenedFile.open(path, CREATING, { mode: 0o666 });
    removingOnError(file, () => fill(file, (write) => new ArchiveWriter(write).finish(NO_BYTES)));
  }

  /** Always synchronous: the caller is in the middle of a call in memory, which cannot pause for a remote provider. */
  read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    for (let done = 0; done < length;) {
      const result = blocking(() => this.#opened().read(bytes.subarray(done), position + done));
      const count = this.#face.check(result, 'read', this.name);
      if (count === 0) throw new ZipException('the archive has been truncated since it was opened');
      done += count;
    }
    return bytes;
  }

  /** Why `replace` would fail, if that is known. */
  whyNotReplaceable(): string | undefined {
    const face = this.#face;
    const path = this.#path;
    const explain = (what: string, target: Path, wanted: number): string | undefined => {
      const failure = face.provider.access(face.locate(target), wanted, true);
      const { errors } = face.platform;
      return (
        failure && `${what} cannot be written (${failure.detail ?? errors.describe(errors.codeOf('access', failure))})`
      );
    };
    return explain('the file', path, WRITE) ?? explain('its directory', path.getParent() ?? path, WRITE | EXECUTE);
  }

  /** Gives the file what `produce` writes, or leaves it as it is and throws. It can be read until `produce` returns. */
  replace(produce: Produce): void {
    const face = this.#face;
    const path = this.#path;
    face.requireOpen();
    const old = face.check(this.#opened().stat(), 'fstat', path);
    const file = createUnique(path.getParent() ?? path, 'zipfs', '.tmp', (each) =>
      OpenedFile.open(each, CREATING, { mode: old.mode }),
    );
    const temporary = file.path;
    removingOnError(file, () => {
      fill(file, produce);
      this.#inherit(temporary, old);
      // Windows does not replace a file that is open.
      this.close();
      face.check(face.provider.rename(face.locate(temporary), face.locate(path)), 'rename', temporary, path);
    });
  }

  /** A later `read` or `replace` opens the file again, by its path. */
  close(): void {
    this.#file?.close();
    this.#file = undefined;
  }

  #opened(): OpenFile {
    const { name } = this;
    const face = this.#face;
    const path = this.#path;
    return (this.#file ??= face.check(face.provider.open(face.locate(path), READING, 0), 'open', name));
  }

  /** Gives the new file the old one's owner and mode, as far as the provider and the user's rights allow. */
  #inherit(temporary: Path, { mode, uid, gid }: Attributes): void {
    const face = this.#face;
    const fresh = face.stat(temporary, false);
    const path = face.locate(temporary);
    if (fresh.uid !== uid || fresh.gid !== gid) face.provider.change(path, { owner: { uid, gid } }, false);
    if (fresh.mode !== mode) face.provider.change(path, { mode }, true);
  }
}

/** Writes a new file, syncs it and closes it. */
function fill(file: OpenedFile, produce: Produce): void {
  produce((bytes) => file.writeAll(bytes));
  file.sync();
  file.close();
}

function removingOnError(file: OpenedFile, action: () => void): void {
  try {
    action();
  } catch (error) {
    file.abandon();
    file.face.provider.unlink(file.face.locate(file.path));
    throw error;
  }
}
