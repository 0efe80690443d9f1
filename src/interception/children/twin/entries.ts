// Makes one entry like another, between memory and the real disk. No function here follows a link at its path.
import { Buffer } from 'node:buffer';
import { Failure } from '../../../engine/errors/failure';
import { openOptions, type Attributes, type OpenFile, type Outcome } from '../../../engine/provider/provider';
import type { Provider } from '../../../engine/provider/provider';
import { toMilliseconds } from '../../../engine/provider/timestamp';

/** A path on one of the two sides. */
export interface Place {
  readonly provider: Provider;
  readonly path: string;
}

const CHUNK_SIZE = 256 * 1024;
/** Node sets a real file's times to about a microsecond. */
const TIME_STEP_MS = 0.002;
const READ = openOptions({ read: true, link: 'refuse' });
const CREATE = openOptions({ write: true, create: true, exclusive: true });
const UPDATE = openOptions({ read: true, write: true, link: 'refuse', keepAccessTime: true });
const APPEND = openOptions({ write: true, append: true, link: 'refuse' });

export function childOf({ provider, path }: Place, name: string): Place {
  return { provider, path: provider.configuration.pathType.childOf(path, name) };
}

export function find({ provider, path }: Place): Attributes | undefined {
  const found = provider.stat(path, false);
  return found instanceof Failure ? undefined : found;
}

/** Removes an entry with all that is in it, whatever its modes. */
export function remove(place: Place): Outcome {
  const { provider } = place;
  const entries = [{ ...place, kind: find(place)?.kind }];
  for (const entry of entries) {
    if (entry.kind !== 'directory') continue;
    if (((find(entry)?.mode ?? 0o700) & 0o700) !== 0o700) provider.change(entry.path, { mode: 0o700 }, false);
    const listing = provider.list(entry.path);
    if (listing instanceof Failure) continue;
    for (const { name, kind } of listing) entries.push({ ...childOf(entry, name), kind });
  }
  let outcome: Outcome;
  for (const { path, kind } of entries.reverse()) {
    const failure = kind === 'directory' ? provider.removeDirectory(path) : kind && provider.unlink(path);
    if (failure?.reason !== 'notFound') outcome ??= failure;
  }
  return outcome;
}

export function createFile(from: Place, to: Place, { size, mode }: Attributes): Outcome {
  return using(from, READ, (source) => using(to, CREATE, (copy) => pour(source, 0, size, copy), mode & 0o777));
}

/**
 * Writes only what differs, in place, so that an open descriptor sees it and a watcher hears of nothing else.
 * @param shared How long both files were when they were last alike. If the source has only grown since, the new bytes
 *   are appended, so that those which another process is appending are kept.
 */
export function updateFile(from: Place, to: Place, size: number, presentSize: number, shared?: number): Outcome {
  return using(from, READ, (source) =>
    using(to, UPDATE, (copy) => {
      const differing = (length: number): number[] => differingChunks(source, copy, length);
      if (shared !== undefined && shared <= Math.min(size, presentSize) && differing(shared).length === 0) {
        return size === shared ? undefined : using(to, APPEND, (end) => pour(source, shared, size, end));
      }
      const common = Math.min(size, presentSize);
      for (const start of differing(common)) {
        copy.position = start;
        const failure = pour(source, start, Math.min(start + CHUNK_SIZE, common), copy);
        if (failure) return failure;
      }
      copy.position = common;
      return size < presentSize ? copy.truncate(size) : pour(source, common, size, copy);
    }),
  );
}

export function hasSameBytes(one: Place, other: Place, size: number): boolean {
  const compare = (first: OpenFile): Outcome =>
    using(other, READ, (second) => (differingChunks(first, second, size).length > 0 ? Failure.exists : undefined));
  return using(one, READ, compare) === undefined;
}

/** Gives an entry that mode and those times, unless it has them. */
export function copyAttributes(wanted: Attributes, to: Place): Outcome {
  const present = find(to);
  if (present?.kind !== wanted.kind) return undefined;
  const { mode, accessed, modified } = wanted;
  const changes = {
    ...(wanted.kind !== 'link' && mode !== present.mode && { mode }),
    ...(Math.abs(toMilliseconds(modified) - toMilliseconds(present.modified)) > TIME_STEP_MS && { accessed, modified }),
  };
  const failure = Object.keys(changes).length > 0 ? to.provider.change(to.path, changes, false) : undefined;
  return failure?.reason === 'unsupported' ? undefined : failure;
}

/** Writes the source's bytes from `start` to `end` at the position of `copy`. */
function pour(source: OpenFile, start: number, end: number, copy: OpenFile): Outcome {
  for (let next = start; next < end; next += CHUNK_SIZE) {
    const chunk = readChunk(source, next, end);
    if (chunk instanceof Failure) return chunk;
    for (let done = 0; done < chunk.length;) {
      const count = copy.write(chunk.subarray(done), null);
      if (count instanceof Failure) return count;
      done += count;
    }
  }
  return undefined;
}

/** Where each chunk starts in which the first `length` bytes of two files differ. */
function differingChunks(one: OpenFile, other: OpenFile, length: number): number[] {
  return Array.from({ length: Math.ceil(length / CHUNK_SIZE) }, (_, index) => index * CHUNK_SIZE).filter((start) => {
    const [first, second] = [readChunk(one, start, length), readChunk(other, start, length)];
    return first instanceof Failure || second instanceof Failure || !first.equals(second);
  });
}

function readChunk(file: OpenFile, start: number, end: number): Buffer | Failure {
  const chunk = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, end - start));
  const count = file.read(chunk, start);
  return count instanceof Failure ? count : chunk.subarray(0, count);
}

function using({ provider, path }: Place, options: typeof READ, use: (file: OpenFile) => Outcome, mode = 0): Outcome {
  const file = provider.open(path, options, mode);
  if (file instanceof Failure) return file;
  const outcome = use(file);
  const closing = file.close();
  return outcome ?? closing;
}
