import { Buffer } from '../../../runtime/bytes';
import { abandon, type OpenFile } from '../../provider/provider';
import { repeat } from '../../provider/waiting';
import { bytesOf, checkData } from '../arguments/bytes';
import { checkBoolean, checkDescriptor, checkMode, isInt32 } from '../arguments/checks';
import { checkOptions, isUtf8, type EncodingOptions } from '../arguments/encoding';
import { checkFlags } from '../arguments/flags';
import type { Context, Form } from '../context';
import { throwIfAborted } from '../errors/coded-errors';
import { promiseOf, type CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';
import { encodeBriefly } from '../scratch';
import { usingFile } from './descriptors';

type Chunks = Iterable<unknown> | AsyncIterable<unknown>;

/** What to write, checked. It has `data`, in which a string is UTF-8, or in the promise form `chunks`. */
interface Content {
  readonly data: string | Uint8Array | undefined;
  readonly chunks: Chunks | undefined;
  readonly options: EncodingOptions;
  readonly flush: boolean;
  readonly signal: AbortSignal | undefined;
}

function writeBody(defaultFlag: 'w' | 'a'): CallBody {
  return (context, target, data, options) => {
    if (isInt32(target) && context.form !== 'promise') return writeOpenFile(context, target, data, options);
    const content = checkContent(context, data, options);
    if (content.signal?.aborted) return () => throwIfAborted(content.signal);
    const path = context.path(target);
    const isOneJob = NODE.wholeFileIsOneJob && context.form !== 'sync' && !content.flush && !content.chunks;
    const flag = content.options.flag || defaultFlag;
    const flags = checkFlags(flag, context.platform, isOneJob ? 'options.flag' : 'flags');
    const mode = checkMode(content.options.mode, 'mode', 0o666);
    return () => {
      const file = context.check(context.provider.open(path, flags, mode), 'open', path);
      if (!content.chunks) return usingFile(context, file, () => writeContent(context, file, content, isOneJob));
      return closeAfter(context, file, writeChunks(context, file, content.chunks, content));
    };
  };
}

export const writeFile = writeBody('w');
export const appendFile = writeBody('a');

/** Writes at the file's position. */
export const writeOpenFile: CallBody = (context, descriptor, data, options) => {
  const content = checkContent(context, data, options);
  if (content.data?.length === 0 && context.form === 'sync' && !content.flush) return () => undefined;
  const fd = writesTextDirectly(context.form, data, options) ? (descriptor as number) : checkDescriptor(descriptor);
  return () => {
    const file = context.file(fd, 'write');
    return content.chunks ? writeChunks(context, file, content.chunks, content) : writeContent(context, file, content);
  };
};

function checkContent(context: Context, data: unknown, optionsArgument: unknown): Content {
  const options = checkOptions(optionsArgument);
  const flush = checkBoolean(options.flush ?? false, 'options.flush');
  if (NODE.writeFileChecksModeFirst) checkMode(options.mode, 'mode', 0o666);
  const chunks = context.form === 'promise' && isChunks(data) ? data : undefined;
  const isText = typeof data === 'string' && (!options.encoding || isUtf8(options.encoding));
  return {
    data: isText ? data : chunks ? undefined : checkData(data, options.encoding),
    chunks,
    options,
    flush: flush && !writesTextDirectly(context.form, data, optionsArgument),
    signal: context.form === 'sync' ? undefined : options.signal,
  };
}

/** `writeFileSync` has a path of its own for UTF-8, which neither checks a descriptor nor flushes. */
export function writesTextDirectly(form: Form, data: unknown, options: unknown): boolean {
  return (
    form === 'sync' &&
    typeof data === 'string' &&
    (options === undefined || options === null || isUtf8(checkOptions(options).encoding))
  );
}

function isChunks(data: unknown): data is Chunks {
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data)) return false;
  const iterable = data as Partial<Iterable<unknown> & AsyncIterable<unknown>>;
  return typeof (iterable[Symbol.asyncIterator] ?? iterable[Symbol.iterator]) === 'function';
}

function writeContent(
  context: Context,
  file: OpenFile,
  { data = '', flush, signal }: Content,
  skipsEmpty = false,
): void {
  throwIfAborted(signal);
  const bytes = typeof data === 'string' ? encodeBriefly(data) : data;
  // Only the callback form makes a write of nothing, which fails on a file that is not open for writing.
  if (bytes.length > 0 || (context.form === 'callback' && !skipsEmpty)) writeAll(context, file, bytes);
  if (flush) context.check(file.sync(), 'fsync');
}

async function writeChunks(context: Context, file: OpenFile, chunks: Chunks, content: Content): Promise<void> {
  const { options, flush, signal } = content;
  throwIfAborted(signal);
  // The caller's iterable must not run inside the step that opened the file, which could be unwound.
  await Promise.resolve();
  for await (const chunk of chunks) {
    throwIfAborted(signal);
    // `Buffer.from` takes what Node takes here, and refuses the rest with Node's error.
    const bytes = ArrayBuffer.isView(chunk)
      ? bytesOf(chunk)
      : Buffer.from(chunk as string, (options.encoding || 'utf8') as BufferEncoding);
    if (bytes.length > 0) await promiseOf(() => writeAll(context, file, bytes));
    throwIfAborted(signal);
  }
  if (flush) await promiseOf(() => context.check(file.sync(), 'fsync'));
}

/** If both fail, the error of `work` is the one that is thrown. */
async function closeAfter(context: Context, file: OpenFile, work: Promise<void>): Promise<void> {
  try {
    await work;
  } catch (error) {
    await promiseOf(() => abandon(file));
    throw error;
  }
  context.check(await promiseOf(() => file.close()), 'close');
}

function writeAll(context: Context, file: OpenFile, bytes: Uint8Array): void {
  const first = context.check(file.write(bytes, null), 'write');
  if (first === bytes.length) return;
  const start = () => ({ written: first });
  repeat(start, (writing) => {
    const count = context.check(file.write(bytes.subarray(writing.written), null), 'write');
    return (writing.written += count) < bytes.length;
  });
}
