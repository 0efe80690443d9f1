import type * as NodeBuffer from 'node:buffer';
import { Buffer as LibraryBuffer } from 'buffer/';

// The library's types are those of an older Node. This file adds what it lacks.
export const Buffer = LibraryBuffer as unknown as typeof NodeBuffer.Buffer;
export type Buffer = NodeBuffer.Buffer;

export const { Blob } = globalThis;

/** V8's, which is the lowest among browsers. */
export const bufferLimits = { MAX_STRING_LENGTH: 2 ** 29 - 24 };

const lenient = new TextDecoder('utf-8', { ignoreBOM: true });
const strict = new TextDecoder('utf-8', { fatal: true });
const encoder = new TextEncoder();

export const isAscii = (bytes: Uint8Array): boolean => bytes.every((byte) => byte < 0x80);

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    strict.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

const namesUtf8 = (encoding: unknown): boolean => encoding === undefined || /^utf-?8$/i.test(encoding as string);
const namesBase64Url = (encoding: unknown): boolean => /^base64url$/i.test(encoding as string);

/** The library reads both alphabets as `base64`. */
const known = (encoding: unknown): unknown =>
  typeof encoding === 'string' && namesBase64Url(encoding) ? 'base64' : encoding;

const view = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Node takes any `Uint8Array` where the library insists on a `Buffer`. */
const asBuffer = (value: unknown): unknown => (value instanceof Uint8Array ? view(value) : value);

/** The class is private to this bundle, so no other program sees a change to it. */
function amend(owner: object, name: string, change: (call: Call, args: unknown[], self: Buffer) => unknown): void {
  const original = Reflect.get(owner, name) as Call;
  Reflect.set(owner, name, function (this: Buffer, ...args: unknown[]) {
    return change((...actual) => original.apply(this, actual), args, this);
  });
}

type Call = (...args: unknown[]) => unknown;
const prototype = LibraryBuffer.prototype;

// The browser's own UTF-8 is far faster than the library's, and replaces broken sequences as Node does.
amend(Buffer, 'from', (call, [value, encoding, length]) =>
  typeof value === 'string' && namesUtf8(encoding) ? view(encoder.encode(value)) : call(value, known(encoding), length),
);
amend(prototype, 'toString', (call, [encoding, start = 0, end = Infinity], self) => {
  if (namesUtf8(encoding)) return lenient.decode(self.subarray(Math.max(Number(start), 0), Math.max(Number(end), 0)));
  const text = call(known(encoding), start, end) as string;
  return namesBase64Url(encoding) ? text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '') : text;
});
amend(Buffer, 'isEncoding', (call, [encoding]) => call(known(encoding)));
amend(Buffer, 'byteLength', (call, [value, encoding]) => call(value, known(encoding)));
for (const name of ['equals', 'copy'])
  amend(prototype, name, (call, [other, ...rest]) => call(asBuffer(other), ...rest));
