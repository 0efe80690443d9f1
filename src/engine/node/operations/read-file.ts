import { Buffer, bufferLimits } from '../../../runtime/bytes';
import { ObservedFile } from '../../faults/observed-file';
import type { OpenFile } from '../../provider/provider';
import { once, repeat } from '../../provider/waiting';
import { checkView } from '../arguments/bytes';
import { checkDescriptor, isInt32, MAX_INT32 } from '../arguments/checks';
import { checkOptions, isUtf8, type EncodingOptions } from '../arguments/encoding';
import { checkFlags } from '../arguments/flags';
import type { Context, Form } from '../context';
import { codedError, invalidType, invalidValue, throwIfAborted } from '../errors/coded-errors';
import type { CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';
import { scratchBytes, scratchText, SCRATCH_SIZE } from '../scratch';
import { usingFile } from './descriptors';

export const readFile: CallBody = (context, source, optionsArgument) => {
  if (isInt32(source) && context.form !== 'promise') return readOpenFile(context, source, optionsArgument);
  const { form, platform } = context;
  const options = checkReadOptions(optionsArgument);
  const signal = form === 'sync' ? undefined : options.signal;
  if (signal?.aborted) return () => throwIfAborted(signal);

  const flag = form === 'promise' ? options.flag || 'r' : options.flag;
  // The callback form checks the flag before the path.
  if (form === 'callback') checkFlags(flag, platform, 'options.flag');
  const path = context.path(source);
  const flags = checkFlags(flag, platform);
  // All errors of one job name the path.
  const blamed = NODE.wholeFileIsOneJob && form !== 'sync' && options.buffer === undefined ? path : undefined;
  return () => {
    const isPlain = (flag ?? 'r') === 'r' && signal === undefined && options.buffer === undefined;
    const whole = isPlain ? context.check(context.provider.readWhole?.(path), 'open', path) : undefined;
    if (whole) return options.encoding ? whole.toString(options.encoding as BufferEncoding) : whole;
    const file = context.check(context.provider.open(path, flags, 0o666), 'open', path);
    return usingFile(context, file, () => readRest(context, file, options, blamed));
  };
};

/** Reads from the file's position to its end. */
export const readOpenFile: CallBody = (context, descriptor, optionsArgument) => {
  const options = checkReadOptions(optionsArgument);
  if (context.form === 'callback') return () => readLosingErrors(context, descriptor as number, options);
  return () => {
    const isDirect = readsTextDirectly(context.form, options);
    const fd = isDirect ? (descriptor as number) : checkDescriptor(descriptor);
    return readRest(context, context.file(fd, isDirect ? 'read' : 'fstat'), options);
  };
};

/** Given a descriptor, Node's callback form hides a failed read and gives empty content. */
function readLosingErrors(context: Context, descriptor: number, options: EncodingOptions): string | Buffer {
  const file = context.state.descriptors.get(descriptor);
  if (!file) throw invalidType('list', 'an instance of Array', null);
  try {
    return readRest(context, file, options);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall !== 'read') throw error;
    return options.encoding ? '' : Buffer.alloc(0);
  }
}

function checkReadOptions(value: unknown): EncodingOptions {
  const options = checkOptions(value);
  const { buffer } = options;
  if (!NODE.readFileTakesBuffer || buffer === undefined || typeof buffer === 'function' || ArrayBuffer.isView(buffer))
    return options;
  throw invalidType('options.buffer', 'of type function or an instance of Buffer, TypedArray, or DataView', buffer);
}

/** `readFileSync` has a path of its own for UTF-8, which neither asks for the size nor limits it. */
export function readsTextDirectly(form: Form, options: EncodingOptions): boolean {
  return form === 'sync' && isUtf8(options.encoding) && (!NODE.readFileTakesBuffer || options.buffer === undefined);
}

export function checkFileSize(size: number): void {
  if (size > MAX_INT32)
    throw codedError(RangeError, 'ERR_FS_FILE_TOO_LARGE', `File size (${size}) is greater than 2 GiB`);
}

function readRest(context: Context, file: OpenFile, options: EncodingOptions, path?: string): string | Buffer {
  if (context.form !== 'sync') throwIfAborted(options.signal);
  // `toString` refuses the encoding 'buffer' with the error that Node gives.
  const encoding = options.encoding as BufferEncoding | null | undefined;
  const isSupplied = NODE.readFileTakesBuffer && options.buffer !== undefined;
  const lent = encoding && !isSupplied && ObservedFile.borrow(file);
  if (lent) return lent.bytes.toString(encoding, lent.start, lent.start + lent.length);

  const attributes = context.check(file.stat(), 'fstat');
  const size = attributes.kind === 'file' ? attributes.size : 0;
  if (readsTextDirectly(context.form, options)) {
    if (size - file.position > bufferLimits.MAX_STRING_LENGTH) {
      const limit = bufferLimits.MAX_STRING_LENGTH.toString(16);
      throw codedError(Error, 'ERR_STRING_TOO_LONG', `Cannot create a string longer than 0x${limit} characters`);
    }
  } else checkFileSize(size);

  const rest = size > file.position ? size - file.position : 0;
  if (size === 0 && !isSupplied) {
    const content = readUnsized(context, file, path);
    return encoding ? content.toString(encoding) : content;
  }
  if (encoding && !isSupplied && rest <= SCRATCH_SIZE) {
    return scratchText(fill(context, file, scratchBytes(rest), path), encoding);
  }
  const buffer = once('buffer', () => (isSupplied ? suppliedBuffer(options.buffer, size) : Buffer.allocUnsafe(rest)));
  const filled = fill(context, file, buffer, path);
  const content = filled < buffer.length ? buffer.subarray(0, filled) : buffer;
  return encoding ? content.toString(encoding) : content;
}

/** A device, a pipe or a file of /proc has the size 0, whatever it holds. */
function readUnsized(context: Context, file: OpenFile, path: string | undefined): Buffer {
  const start = () => ({ chunks: [] as Buffer[], total: 0 });
  const { chunks } = repeat(start, (reading) => {
    // Most such files are empty, so the first read is small.
    const chunk = Buffer.allocUnsafe(Math.min(2 * reading.total + 64, SCRATCH_SIZE));
    const count = context.check(file.read(chunk, null), 'read', path);
    checkFileSize((reading.total += count));
    reading.chunks.push(chunk.subarray(0, count));
    return count > 0;
  });
  return Buffer.concat(chunks);
}

/** Even with nothing to read, one read is made: it fails for a directory, and moves the access time. */
function fill(context: Context, file: OpenFile, target: Uint8Array, path: string | undefined): number {
  const first = context.check(file.read(target.length > 0 ? target : scratchBytes(1), null), 'read', path);
  if (first === 0 || first >= target.length) return first;
  // Not into `target`, which may be the scratch buffer, and so be used by others during a wait.
  const start = () => ({ rest: Buffer.allocUnsafe(target.length - first), filled: 0 });
  const { rest, filled } = repeat(start, (reading) => {
    const count = context.check(file.read(reading.rest.subarray(reading.filled), null), 'read');
    reading.filled += count;
    return count > 0 && reading.filled < reading.rest.length;
  });
  return first + rest.copy(target, first, 0, filled);
}

function suppliedBuffer(supply: unknown, size: number): Buffer {
  const name = typeof supply === 'function' ? 'options.buffer()' : 'options.buffer';
  const view = checkView(typeof supply === 'function' ? (supply as (size: number) => unknown)(size) : supply, name);
  if (size <= view.byteLength) return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
  throw invalidValue(`${name}.byteLength`, view.byteLength, `is smaller than the file size of ${size} bytes`);
}
