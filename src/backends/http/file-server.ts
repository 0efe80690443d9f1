import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { requireInteger, requireOptions } from '../../engine/errors/illegal-argument';
import type { Path } from '../../engine/nio/path';
import { createFileHandler, HANDLER_OPTIONS, sendError, type FileHandlerOptions } from './file-handler';
import type { HttpHandler } from './http-handlers';

const LOOPBACK = '127.0.0.1';

/** Where a server listens and, if it is given a `Path`, what it serves. */
export interface FileServerOptions extends FileHandlerOptions {
  /** By default a free one. */
  readonly port?: number;
}

/**
 * Starts a server on the loopback address, for the files under a directory or for a handler of your own.
 * @throws `IllegalArgumentException` if an option is unknown or has a wrong value, or Node's error if the port is taken.
 * @example
 * import assert from 'node:assert/strict';
 * import { newFileSystem } from 'heapfs';
 * import { startFileServer } from 'heapfs/http';
 *
 * const disk = newFileSystem(undefined, { files: { 'site/a.txt': 'text' } });
 * const server = await startFileServer(disk.getPath('site'));
 * assert.equal(await (await fetch(`${server.url}/a.txt`)).text(), 'text');
 * await server.close();
 */
export async function startFileServer(
  rootOrHandler: Path | HttpHandler,
  options: FileServerOptions = {},
): Promise<FileServer> {
  const isHandler = typeof rootOrHandler === 'function';
  requireOptions('startFileServer()', options, ['port', ...(isHandler ? [] : HANDLER_OPTIONS)]);
  const { port = 0, ...handlerOptions } = options;
  requireInteger('port', port, 0, 65_535);
  const handler = isHandler ? rootOrHandler : createFileHandler(rootOrHandler, handlerOptions);

  const server = createServer((request, response) => void answer(handler, request, response));
  await once(server.listen(port, LOOPBACK), 'listening');
  return new FileServer(server);
}

async function answer(handler: HttpHandler, request: IncomingMessage, response: ServerResponse): Promise<void> {
  try {
    await handler(request, response);
  } catch (error) {
    sendError(response, error);
  }
}

/** A running server. */
export class FileServer implements Disposable, AsyncDisposable {
  /** The port that it listens on. */
  readonly port: number;
  /** Such as `http://127.0.0.1:40123`, with no slash at the end. */
  readonly url: string;
  #closed: Promise<void> | undefined;

  /** @internal */
  constructor(
    /** Node's server, for its events and settings. */
    readonly server: Server,
  ) {
    this.port = (server.address() as AddressInfo).port; // It listens on TCP, not on a pipe.
    this.url = `http://${LOOPBACK}:${this.port}`;
  }

  /** Stops listening, and breaks off the replies that are under way. Closing twice is harmless. */
  close(): Promise<void> {
    return (this.#closed ??= new Promise((resolve) => {
      this.server.close(() => resolve());
      this.server.closeAllConnections();
    }));
  }

  [Symbol.dispose](): void {
    void this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
