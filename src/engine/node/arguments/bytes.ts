import { Buffer } from '../../../runtime/bytes';
import { invalidType } from '../errors/coded-errors';
import type { Encoding } from './encoding';

export const TEXT_OR_VIEW = 'of type string or an instance of Buffer, TypedArray, or DataView';

/** Part of any typed array or `DataView`, as bytes. Nothing is copied. */
export function bytesOf(view: ArrayBufferView, offset = 0, length = view.byteLength - offset): Uint8Array {
  // In Jest's sandbox a `Buffer` may be no `Uint8Array`.
  if (offset === 0 && (view instanceof Uint8Array || view instanceof Buffer) && length === view.length) return view;
  return new Uint8Array(view.buffer, view.byteOffset + offset, length);
}

export function checkView(value: unknown, name = 'buffer'): ArrayBufferView {
  if (ArrayBuffer.isView(value)) return value;
  throw invalidType(name, 'an instance of Buffer, TypedArray, or DataView', value);
}

export function checkViews(value: unknown): ArrayBufferView[] {
  if (Array.isArray(value) && Array.from(value).every((each) => ArrayBuffer.isView(each)))
    return value as ArrayBufferView[];
  throw invalidType('buffers', 'an ArrayBufferView[]', value);
}

/** What `writeFile` writes. */
export function checkData(data: unknown, encoding: Encoding): Uint8Array {
  // `Buffer.from` refuses the encoding 'buffer' with the error that Node gives.
  if (typeof data === 'string') return Buffer.from(data, (encoding || 'utf8') as BufferEncoding);
  if (ArrayBuffer.isView(data)) return bytesOf(data);
  throw invalidType('data', TEXT_OR_VIEW, data);
}
