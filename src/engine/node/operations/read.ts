import { Buffer } from '../../../runtime/bytes';
import { bytesOf, checkView, checkViews } from '../arguments/bytes';
import { checkDescriptor, checkDescriptorFirst, checkInteger, checkObject, type Options } from '../arguments/checks';
import type { Context } from '../context';
import { invalidType, invalidValue, outOfRange } from '../errors/coded-errors';
import type { CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';
import { toPosition } from './write';

const DEFAULT_BUFFER_SIZE = 16_384;

export interface ReadResult {
  readonly bytesRead: number;
  readonly buffer: ArrayBufferView;
}

/** `read(fd, buffer, offset, length, position)`, `read(fd, buffer, options)` and, if not sync, `read(fd, options)`. */
export const read: CallBody<number | ReadResult> = (context, descriptor, ...rest) => {
  const { form } = context;
  checkDescriptorFirst(descriptor, form);
  // By index, since an iterator is slow until the function has been optimized.
  let { 0: target, 1: offset, 2: length, 3: position } = rest;
  let options: Options | undefined;
  if (!ArrayBuffer.isView(target) && (form === 'promise' || (form === 'callback' && rest.length < 2))) {
    options = checkNullableOptions(target);
    ({ offset } = options);
    target = options.buffer === undefined ? Buffer.alloc(DEFAULT_BUFFER_SIZE) : options.buffer;
  }
  if (form === 'callback' && rest.length < 3) {
    options ??= rest.length < 2 || offset === null ? {} : checkObject(offset, 'options');
  }
  const buffer = checkView(target);
  if (form === 'promise' && typeof offset === 'object' && offset !== null) options = offset as Options;
  if (form === 'sync' && (rest.length < 3 || typeof offset === 'object')) options = checkNullableOptions(offset);
  if (options) ({ offset, length, position } = options);

  const start = offset === undefined || (offset === null && form !== 'sync') ? 0 : checkInteger(offset, 'offset', 0);
  const isToEnd = form === 'promise' ? (length ?? null) === null : options !== undefined && length === undefined;
  const size = buffer.byteLength;
  // Node coerces whatever it is given to a 32-bit integer.
  const count = isToEnd ? size - start : (length as number) | 0;
  const early = NODE.readChecksPositionFirst ? checkPosition(context, position, count) : undefined;
  if (count === 0) return () => (form === 'sync' ? 0 : { bytesRead: 0, buffer });

  if (size === 0) throw invalidValue('buffer', buffer, 'is empty and cannot be written');
  if (count < 0) throw outOfRange('length', '>= 0', count);
  if (start + count > size) throw outOfRange('length', `<= ${size - start}`, count);
  const at = early ?? checkPosition(context, position, count);
  const fd = checkDescriptor(descriptor);
  return () => {
    const bytesRead = context.check(context.file(fd, 'read').read(bytesOf(buffer, start, count), at), 'read');
    return form === 'sync' ? bytesRead : { bytesRead, buffer };
  };
};

export const readv: CallBody<number> = (context, descriptor, buffers, position) => {
  checkDescriptorFirst(descriptor, context.form);
  const views = checkViews(buffers);
  const fd = checkDescriptor(descriptor);
  const at = toPosition(position);
  return () => {
    if (views.length === 0) throw context.error('EINVAL', 'read');
    const file = context.file(fd, 'read');
    const whole = Buffer.allocUnsafe(views.reduce((sum, view) => sum + view.byteLength, 0));
    const count = context.check(file.read(whole, at), 'read');
    let done = 0;
    for (const view of views) done += whole.copy(bytesOf(view), 0, done, count);
    return count;
  };
};

function checkNullableOptions(options: unknown): Options {
  return checkObject(options ?? {}, 'options');
}

/** `null` stands for the file's own position. */
function checkPosition({ form }: Context, position: unknown, length: number): number | null {
  if (position === undefined || position === null) return null;
  if (form === 'promise' && NODE.readChecksPositionLoosely) return toPosition(position);
  if (typeof position === 'number') return toPosition(checkInteger(position, 'position', -1));
  if (typeof position !== 'bigint') throw invalidType('position', 'of type bigint or integer', position);
  const [min, max] = NODE.readChecksPositionLoosely
    ? [-(2n ** 63n), 2n ** 63n - 1n]
    : [-1n, 2n ** 63n - 1n - BigInt(length)];
  if (position < min || position > max) throw outOfRange('position', `>= ${min} && <= ${max}`, position);
  return position < 0 ? null : Math.min(Number(position), Number.MAX_SAFE_INTEGER);
}
