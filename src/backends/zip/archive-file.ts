import { Buffer } from 'node:buffer';
import { Failure } from '../../engine/errors/failure';
import type { Face } from '../../engine/nio/face';
import { faceOf, type Path } from '../../engine/nio/path';
import { EXECUTE, WRITE } from '../../engine/platform/permissions';
import { openOptions, type Attributes, type OpenFile } from '../../engine/provider/provider';
import { blocking } from '../../engine/provider/waiting';
import { ArchiveWriter } from './format/archive-writer';
import { NO_BYTES, type Bytes } from './format/records';
import { ZipException } from './format/zip-exception';

type Produce = (write: (bytes: Buffer) => void) => void;

const READING = openOptions({ read: true });
const NEW_FILE = openOptions({ write: true, create: true, exclusive: true });
/** How many temporary names are tried. */
const MAX_ATTEMPTS = 100;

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
    const face = faceOf(path);
    const file = face.check(face.provider.open(face.locate(path), NEW_FILE, 0o666), 'open', path);
    removingOnError(path, () => fill(path, file, (write) => new ArchiveWriter(write).finish(NO_BYTES)));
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
    const { temporary, file } = this.#openTemporary(old.mode);
    removingOnError(temporary, () => {
      fill(temporary, file, produce);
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

  #openTemporary(mode: number): { temporary: Path; file: OpenFile } {
    const face = this.#face;
    for (let attempt = 1; ; attempt++) {
      const temporary = this.#path.resolveSibling(`zipfs${face.provider.random.below(2 ** 32)}.tmp`);
      const file = face.provider.open(face.locate(temporary), NEW_FILE, mode);
      const isTaken = file instanceof Failure && file.reason === 'exists' && attempt < MAX_ATTEMPTS;
      if (!isTaken) return { temporary, file: face.check(file, 'open', temporary) };
    }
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
function fill(path: Path, file: OpenFile, produce: Produce): void {
  const face = faceOf(path);
  try {
    produce((bytes) => {
      for (let done = 0; done < bytes.length;)
        done += face.check(file.write(bytes.subarray(done), null), 'write', path);
    });
    face.check(file.sync(), 'fsync', path);
  } catch (error) {
    file.close();
    throw error;
  }
  face.check(file.close(), 'close', path);
}

function removingOnError(path: Path, action: () => void): void {
  try {
    action();
  } catch (error) {
    const face = faceOf(path);
    face.provider.unlink(face.locate(path));
    throw error;
  }
}
