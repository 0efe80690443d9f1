import { isIterable } from '../../config/attribute-values';
import { illegalArgument, requireInteger } from '../../errors/illegal-argument';
import { creationOf, type Creation, type FileAttribute } from '../attributes/initial-attributes';
import { CHUNK_SIZE, isBytes, requireBytes } from '../bytes';
import type { OpenOption } from '../constants';
import { faceOf, type Path } from '../path';
import {
  deliver,
  isReadableBytes,
  partsRead,
  requireWritableBytes,
  type ReadableBytes,
  type WritableBytes,
} from '../streams/transfer';
import { ChannelLocks, type LockRequest } from './channel-locks';
import type { FileLock } from './file-lock';
import { channelMode, type OpenMode } from './open-mode';
import { OpenedFile } from './opened-file';
import { countOrEnd, SeekableByteChannel } from './seekable-byte-channel';

/** Open options, or a collection of them and then the attributes of the file if it is created. By default `READ`. */
export type ChannelOptions = OpenOption[] | [options: Iterable<OpenOption> & object, ...attributes: FileAttribute[]];

/** Opens a file to read, write or both. Where that feature is on, the result is a `FileChannel`. */
export function newByteChannel(path: Path, ...options: ChannelOptions): SeekableByteChannel {
  const { mode, creation } = parseChannelOptions(path, options);
  const file = OpenedFile.open(path, mode, creation);
  return file.face.supports('FILE_CHANNEL') ? new FileChannel(file) : new SeekableByteChannel(file);
}

/** @internal */
export function parseChannelOptions(path: Path, given: ChannelOptions): { mode: OpenMode; creation: Creation } {
  const [first, ...rest] = given;
  const mode = channelMode(isIterable(first) ? [...first] : given);
  // `creationOf` checks each of them.
  const creation = creationOf(faceOf(path), 'file', isIterable(first) ? (rest as FileAttribute[]) : []);
  return { mode, creation };
}

/** A channel that also reads and writes at a given position or with several buffers, transfers, and locks. */
export class FileChannel extends SeekableByteChannel {
  readonly #file: OpenedFile;
  readonly #locks: ChannelLocks;

  /** @internal */
  constructor(file: OpenedFile) {
    super(file);
    this.#file = file;
    this.#locks = new ChannelLocks(file, this);
  }

  /** Opens a file to read, write or both. */
  static open(path: Path, ...options: ChannelOptions): FileChannel {
    faceOf(path).requireFeature('FILE_CHANNEL');
    const { mode, creation } = parseChannelOptions(path, options);
    return new FileChannel(OpenedFile.open(path, mode, creation));
  }

  /** Returns how many bytes it read, or -1 at the end. Given a position, it leaves the channel's own as it is. */
  override read(target: Uint8Array, position?: number): number;
  /** Fills one buffer after the other. */
  override read(targets: readonly Uint8Array[]): number;
  override read(target: Uint8Array | readonly Uint8Array[], position?: number): number {
    if (isBytes(target)) return countOrEnd(this.#file.read(target, optionalPosition(position)), target);
    this.#file.requireReadable();
    const total = inTurn(target, position, (buffer) => this.#file.fill(buffer));
    return total === 0 && target.some((buffer) => buffer.length > 0) ? -1 : total;
  }

  /** Returns how many bytes it wrote. Given a position, it leaves the channel's own as it is. */
  override write(source: Uint8Array, position?: number): number;
  /** Writes one buffer after the other. */
  override write(sources: readonly Uint8Array[]): number;
  override write(source: Uint8Array | readonly Uint8Array[], position?: number): number {
    if (isBytes(source)) return this.#file.write(source, optionalPosition(position));
    this.#file.requireWritable();
    return inTurn(source, position, (buffer) => this.#file.write(buffer));
  }

  /** Writes up to `count` bytes from `position` on to `target`, and returns how many. Its own position stays. */
  transferTo(position: number, count: number, target: WritableBytes): number {
    requireWritableBytes('The target', target);
    this.#file.requireReadable();
    SeekableByteChannel.fileOf(target)?.requireWritable();
    const wanted = Math.min(requireCount(count), this.size() - requireInteger('position', position, 0));
    let done = 0;
    while (done < wanted) {
      const buffer = new Uint8Array(Math.min(wanted - done, CHUNK_SIZE));
      const part = buffer.subarray(0, this.#file.read(buffer, position + done));
      const taken = deliver(target, part);
      done += taken;
      if (taken === 0 || taken < part.length) break;
    }
    return done;
  }

  /** Writes up to `count` bytes of `source` at `position`, unless that is beyond the end. Its own position stays. */
  transferFrom(source: ReadableBytes, position: number, count: number): number {
    if (!isReadableBytes(source)) throw illegalArgument('The source', 'an InputStream or a channel', source);
    this.#file.requireWritable();
    SeekableByteChannel.fileOf(source)?.requireReadable();
    let limit = requireCount(count);
    if (requireInteger('position', position, 0) > this.size()) return 0;
    // The source may be this very file, which would grow for ever.
    if (source instanceof SeekableByteChannel) limit = Math.min(limit, Math.max(0, source.size() - source.position()));
    let done = 0;
    for (const part of partsRead(source, limit)) {
      this.#file.writeAll(part, position + done);
      done += part.length;
    }
    return done;
  }

  /** Makes what was written durable. The attributes always go with it, whatever `metaData` says. */
  force(metaData?: boolean): void;
  force(): void {
    this.#file.sync();
  }

  /** Locks a range. It cannot wait, so a lock in the way is an `OverlappingFileLockException`. */
  lock(...request: LockRequest): FileLock {
    return this.#locks.acquireNow(this.#locks.describe(...request));
  }

  /** Locks a range, or returns `null` if another channel's lock is in the way. */
  tryLock(...request: LockRequest): FileLock | null {
    return this.#locks.tryAcquire(this.#locks.describe(...request));
  }

  /** Releases its locks too. It throws if the store cannot take what was written. Closing twice is harmless. */
  override close(): void {
    try {
      super.close();
    } finally {
      this.#locks.releaseAll();
    }
  }
}

function optionalPosition(position: number | undefined): number | null {
  return position === undefined ? null : requireInteger('position', position, 0);
}

function requireCount(count: number): number {
  return count === Infinity ? count : requireInteger('count', count, 0);
}

/** Uses each buffer until one is not used up, and returns the sum of the counts. */
function inTurn(buffers: unknown, position: unknown, use: (buffer: Uint8Array) => number): number {
  if (!Array.isArray(buffers)) throw illegalArgument('The buffer', 'a Uint8Array or an array of them', buffers);
  if (position !== undefined) throw illegalArgument('With several buffers, the position', 'left out', position);
  let total = 0;
  for (const buffer of buffers.map((each) => requireBytes('Each buffer', each))) {
    const count = use(buffer);
    total += count;
    if (count < buffer.length) break;
  }
  return total;
}
