import { Buffer } from '../../runtime/bytes';
import { once } from '../provider/waiting';

// One buffer through which small texts pass on their way in and out, since allocating costs more than the rest of
// such a call. What is in it lasts only until the next use, so it must be passed on at once and never kept.

export const SCRATCH_SIZE = 64 * 1024;

const memory = new ArrayBuffer(SCRATCH_SIZE);
const buffer = Buffer.from(memory);

/** Views of its start, by length. Making one takes as long as copying a short text. */
const shortViews = new Array<Uint8Array | undefined>(256);

export function scratchBytes(length: number): Uint8Array {
  if (length >= shortViews.length) return new Uint8Array(memory, 0, length);
  return (shortViews[length] ??= new Uint8Array(memory, 0, length));
}

export function scratchText(length: number, encoding: BufferEncoding): string {
  return buffer.toString(encoding, 0, length);
}

/** The text as UTF-8. */
export function encodeBriefly(text: string): Uint8Array {
  return text.length * 3 > SCRATCH_SIZE ? once('text', () => Buffer.from(text)) : scratchBytes(buffer.write(text));
}
