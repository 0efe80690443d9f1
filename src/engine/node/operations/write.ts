import { Buffer } from '../../../runtime/bytes';
import { bytesOf, checkViews, TEXT_OR_VIEW } from '../arguments/bytes';
import { checkDescriptor, checkDescriptorFirst, checkInteger, MAX_INT32, type Options } from '../arguments/checks';
import { invalidType, invalidValue, outOfRange } from '../errors/coded-errors';
import type { CallBody } from '../forms';

/** `write(fd, buffer, offset, length, position)`, `write(fd, buffer, options)` or `write(fd, text, position, encoding)`. */
export const write: CallBody<number> = (context, descriptor, data, third, fourth, fifth) => {
  checkDescriptorFirst(descriptor, context.form);
  let bytes: Uint8Array;
  let position = fifth;
  if (ArrayBuffer.isView(data)) {
    if (context.form === 'promise' && data.byteLength === 0) return () => 0;
    if (typeof third === 'object') ({ offset: third, length: fourth, position } = (third ?? {}) as Options);
    bytes = checkSlice(data, third, fourth);
  } else {
    bytes = checkText(data, fourth);
    position = third;
  }
  const fd = checkDescriptor(descriptor);
  return () => context.check(context.file(fd, 'write').write(bytes, toPosition(position)), 'write');
};

export const writev: CallBody<number> = (context, descriptor, buffers, position) => {
  checkDescriptorFirst(descriptor, context.form);
  const views = checkViews(buffers);
  if (views.length === 0) return () => 0;
  const fd = checkDescriptor(descriptor);
  return () => {
    const bytes = Buffer.concat(views.map((view) => bytesOf(view)));
    return context.check(context.file(fd, 'write').write(bytes, toPosition(position)), 'write');
  };
};

/** Anything but a whole number from 0 up stands for the file's own position. */
export function toPosition(position: unknown): number | null {
  return typeof position === 'number' && position >= 0 && Number.isSafeInteger(position) ? position : null;
}

function checkSlice(view: ArrayBufferView, offset: unknown, length: unknown): Uint8Array {
  const size = view.byteLength;
  const start = checkInteger(offset ?? 0, 'offset', 0);
  const count = typeof length === 'number' ? length : size - start;
  if (start > size) throw outOfRange('offset', `<= ${size}`, start);
  if (count > size - start) throw outOfRange('length', `<= ${size - start}`, count);
  if (count < 0) throw outOfRange('length', '>= 0', count);
  return bytesOf(view, start, checkInteger(count, 'length', 0, MAX_INT32));
}

/** An encoding that Node does not know means UTF-8 here. */
function checkText(text: unknown, encoding: unknown): Uint8Array {
  if (typeof text !== 'string') throw invalidType('buffer', TEXT_OR_VIEW, text);
  if (typeof encoding !== 'string' || !Buffer.isEncoding(encoding)) return Buffer.from(text);
  if (encoding.toLowerCase() === 'hex' && text.length % 2 !== 0) {
    throw invalidValue('encoding', encoding, `is invalid for data of length ${text.length}`);
  }
  return Buffer.from(text, encoding);
}
