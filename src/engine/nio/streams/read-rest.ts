import { Buffer } from '../../../runtime/bytes';
import { tooLarge } from '../bytes';
import type { OpenedFile } from '../channels/opened-file';

/** The most that is read into one array, as in Java. */
const MAX_ARRAY_SIZE = 2 ** 31 - 1;
const PROBE_SIZE = 1024;

/**
 * Reads what is left of a file, but at most `limit` bytes, into one array from `allocate`.
 * @param stated How many bytes are left by the file's size. Where that says none, as in `/proc`, there may be some.
 */
export function readRest<T extends Uint8Array>(
  file: OpenedFile,
  stated: number,
  limit: number,
  allocate: (size: number) => T,
): T {
  const size = Math.min(stated, limit);
  if (size > MAX_ARRAY_SIZE) throw tooLarge(file.path.toString(), MAX_ARRAY_SIZE);
  if (stated === 0) return joined(partsOfUnknownSize(file, limit), allocate);
  const bytes = allocate(size);
  const filled = file.fill(bytes);
  return filled === size ? bytes : joined([bytes.subarray(0, filled)], allocate);
}

function partsOfUnknownSize(file: OpenedFile, limit: number): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let total = 0; total <= MAX_ARRAY_SIZE;) {
    const part = Buffer.allocUnsafe(Math.min(total + PROBE_SIZE, limit - total));
    const count = file.fill(part);
    parts.push(part.subarray(0, count));
    total += count;
    if (count < part.length || total === limit) return parts;
  }
  throw tooLarge(file.path.toString(), MAX_ARRAY_SIZE);
}

function joined<T extends Uint8Array>(parts: readonly Uint8Array[], allocate: (size: number) => T): T {
  const bytes = allocate(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
