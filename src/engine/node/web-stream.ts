import type * as Web from 'node:stream/web';
import { emitWarning } from '../../runtime/process';
import { NODE } from '../../runtime/node-version';
import { loadWebStreams } from '../../runtime/streams';
import { checkBoolean, checkObject, checkString, type Options } from './arguments/checks';

const BYTE_CHUNK_SIZE = 16_384;
const PLAIN_CHUNK_SIZE = 65_536;

/** The part of a `FileHandle` that its web stream uses. */
interface Source {
  read(view: ArrayBufferView, offset: number, length: number): Promise<object>;
  close(): Promise<void>;
  once(event: 'close', listener: () => void): unknown;
}

/**
 * `filehandle.readableWebStream()`.
 * @param retain Keeps the file open until the function that it returns is called.
 */
export function toWebStream(source: Source, options: unknown, retain: () => () => void): Web.ReadableStream {
  const { isBytes, autoClose } = checkWebOptions(options);
  let release: (() => void) | undefined = retain();
  const finish = async (): Promise<void> => {
    release?.();
    release = undefined;
    if (autoClose) await source.close();
  };
  const readInto = async (view: ArrayBufferView): Promise<number> =>
    ((await source.read(view, 0, view.byteLength)) as { bytesRead: number }).bytesRead;

  type Controller = Web.ReadableStreamDefaultController | Web.ReadableByteStreamController;
  const requestOf = (controller: Controller): Web.ReadableStreamBYOBRequest | undefined =>
    (controller as { byobRequest?: Web.ReadableStreamBYOBRequest | null }).byobRequest ?? undefined;
  const end = async (controller: Controller): Promise<void> => {
    if (release === undefined) return;
    controller.close();
    // A reader that brought its own buffer waits to have it back.
    const request = requestOf(controller);
    await finish();
    request?.respond(0);
  };

  const underlying = {
    ...(isBytes && { type: 'bytes', autoAllocateChunkSize: BYTE_CHUNK_SIZE }),
    // A stream that has failed cannot be closed, but must still let go of the file.
    start: (controller: Controller) => void source.once('close', () => void end(controller).catch(finish)),
    async pull(controller: Controller) {
      const request = requestOf(controller);
      const view = request?.view ?? new Uint8Array(PLAIN_CHUNK_SIZE);
      const count = await readInto(view);
      if (count === 0) await end(controller);
      else if (release === undefined) return;
      else if (request) request.respond(count);
      else (controller as Web.ReadableStreamDefaultController).enqueue(view.buffer.slice(0, count));
    },
    cancel: finish,
  };
  const { ReadableStream } = loadWebStreams();
  return new ReadableStream(underlying as Web.UnderlyingSource);
}

function checkWebOptions(options: unknown): { isBytes: boolean; autoClose: boolean } {
  if (!NODE.webStreamIsAlwaysBytes) {
    const { type = '' } = options as Options;
    return { isBytes: checkString(type, 'options.type') === 'bytes', autoClose: false };
  }
  const { type = 'bytes', autoClose = false } = checkObject(options, 'options');
  const checked = { isBytes: true, autoClose: checkBoolean(autoClose, 'options.autoClose') };
  if (type !== 'bytes') {
    const warning = 'A non-"bytes" options.type has no effect. A byte-oriented steam is always created.';
    emitWarning(warning, 'ExperimentalWarning');
  }
  return checked;
}
