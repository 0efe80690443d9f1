import type * as Web from 'node:stream/web';
import { Blob } from '../../../runtime/bytes';
import { loadWebStreams } from '../../../runtime/streams';
import { Failure } from '../../errors/failure';
import type { Attributes } from '../../provider/provider';
import { toNanoseconds } from '../../provider/timestamp';
import { checkObject, checkString } from '../arguments/checks';
import { READ_ONLY } from '../arguments/flags';
import type { Context } from '../context';
import { nativeRefusal } from '../errors/coded-errors';
import { promiseOf, type CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';
import { checkFileSize, readFile } from './read-file';

/**
 * Node's blob reads its file when it is itself read, and fails if the file has changed by then. Only Node can make
 * such a blob, so this one holds a copy of the bytes, and looks at the file before it gives them out.
 */
export const openAsBlob: CallBody<Blob> = (context, pathArgument, options = {}) => {
  const type = checkString(checkObject(options, 'options').type || '', 'options.type');
  const path = context.path(pathArgument);
  return () => {
    const original = context.provider.stat(path, true);
    if (original instanceof Failure) {
      if (NODE.blobReportsStatError || original === Failure.closed) throw context.error(original, 'stat', path);
      throw nativeRefusal('ERR_INVALID_ARG_VALUE', 'Unable to open file as blob', TypeError);
    }
    checkFileSize(original.size);
    // The sync form without an encoding gives bytes.
    const bytes = isReadable(context, path, original) ? (readFile(context, pathArgument)() as Buffer) : undefined;
    const blob = new Blob([bytes ?? new Uint8Array(original.size)]);
    // Unlike the constructor, Node takes the type as it is.
    Object.defineProperty(blob, 'type', { value: type, configurable: true });
    return guard(blob, async () => {
      if (bytes && (await promiseOf(() => isReadable(context, path, original)))) return;
      throw new DOMException('The blob could not be read', 'NotReadableError');
    });
  };
};

/** `fs.openAsBlob` does its work at once, and throws its errors. */
export const promisedBlob: CallBody = (context, path, options) => {
  const step = openAsBlob(context, path, options);
  return () => Promise.resolve(step());
};

function isReadable({ provider }: Context, path: string, original: Attributes): boolean {
  const file = provider.open(path, READ_ONLY, 0);
  if (file instanceof Failure) return false;
  const now = file.stat();
  file.close();
  if (now instanceof Failure || now.kind === 'directory') return false;
  return now.size === original.size && toNanoseconds(now.modified) === toNanoseconds(original.modified);
}

/** Makes each way of reading the blob, or a slice of it, wait for `check`. */
function guard(blob: Blob, check: () => Promise<void>): Blob {
  const plain = blob.slice();
  const methods = {
    arrayBuffer: () => check().then(() => plain.arrayBuffer()),
    bytes: () => check().then(() => plain.bytes()),
    text: () => check().then(() => plain.text()),
    slice: (start?: number, end?: number, type?: string) => guard(plain.slice(start, end, type), check),
    stream: () => streamOf(plain, check),
  };
  for (const [name, value] of Object.entries(methods)) {
    Object.defineProperty(blob, name, { value, writable: true, configurable: true });
  }
  return blob;
}

function streamOf(blob: Blob, check: () => Promise<void>): Web.ReadableStream {
  const { ReadableStream } = loadWebStreams();
  const reader = blob.stream().getReader();
  return new ReadableStream({
    type: 'bytes',
    async pull(controller) {
      await check();
      const { value } = (await reader.read()) as { value?: Uint8Array };
      if (value?.length) return controller.enqueue(value);
      controller.close();
      controller.byobRequest?.respond(0);
    },
  });
}
