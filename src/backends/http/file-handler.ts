import type { IncomingMessage, ServerResponse } from 'node:http';
import { illegalArgument, requireBoolean, requireOptions } from '../../engine/errors/illegal-argument';
import { Files } from '../../engine/nio/index';
import { faceOf, type Path } from '../../engine/nio/path';
import { failedPrecondition } from './conditions';
import type { HttpHandler } from './http-handlers';
import { listingPage } from './listing';
import { sendStatus, sendText } from './replies';
import { directoryUrl, parseTarget } from './request-target';
import { sendFile } from './send-file';
import { Site } from './site';

/** What a file handler serves, and where. */
export interface FileHandlerOptions {
  /** The URL path at which the root appears, such as `/static`. By default `/`. */
  readonly prefix?: string;
  /** The files that stand for their directory, first choice first. By default `index.html` and `index.htm`. */
  readonly indexFiles?: readonly string[];
  /** Whether a directory without an index file is listed, rather than not found. By default it is. */
  readonly listings?: boolean;
  /** Whether hidden files, and names that start with a dot, are served. By default they are not. */
  readonly hidden?: boolean;
}

export const HANDLER_OPTIONS = ['prefix', 'indexFiles', 'listings', 'hidden'];

/** The other methods of RFC 9110, and PATCH. These are refused as not allowed, and the rest as not known. */
const KNOWN_METHODS = ['POST', 'PUT', 'DELETE', 'CONNECT', 'OPTIONS', 'TRACE', 'PATCH'];

/** A handler for `node:http` that serves the files under `root`, a directory of any file system. */
export function createFileHandler(root: Path, options: FileHandlerOptions = {}): HttpHandler {
  const handler = new FileHandler(root, options);
  return (request, response) => handler.handle(request, response).catch((error) => sendError(response, error));
}

class FileHandler {
  readonly #site: Site;
  readonly #prefix: readonly string[];
  readonly #indexFiles: readonly string[];
  readonly #listings: boolean;

  constructor(root: Path, options: FileHandlerOptions) {
    faceOf(root);
    if (!Files.isDirectory(root)) throw illegalArgument('The root to serve', 'an existing directory', root);
    requireOptions('createFileHandler()', options, HANDLER_OPTIONS);
    const { prefix = '/', indexFiles = ['index.html', 'index.htm'], listings = true, hidden = false } = options;
    const target = /^\/[^?]*$/.test(prefix) ? parseTarget(prefix) : undefined;
    if (target === undefined) throw illegalArgument('prefix', "the path of a URL, such as '/static'", prefix);
    if (!Array.isArray(indexFiles)) throw illegalArgument('indexFiles', 'an array of names', indexFiles);

    this.#site = new Site(root.toAbsolutePath(), requireBoolean('hidden', hidden));
    this.#prefix = target.names;
    this.#indexFiles = indexFiles.map(String);
    this.#listings = requireBoolean('listings', listings);
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = '', url = '' } = request;
    if (KNOWN_METHODS.includes(method)) return sendStatus(response, 405, { Allow: 'GET, HEAD' });
    if (method !== 'GET' && method !== 'HEAD') return sendStatus(response, 501);
    const target = parseTarget(url);
    if (target === undefined) return sendStatus(response, 400);

    const { names, endsInSlash, query } = target;
    const isUnderPrefix = this.#prefix.every((name, index) => names[index] === name);
    const entry = isUnderPrefix ? await this.#site.find(names.slice(this.#prefix.length)) : undefined;
    if (entry === undefined || (endsInSlash && !entry.isDirectory)) return sendStatus(response, 404);
    if (!entry.isDirectory) return sendFile(request, response, entry.path);
    if (!endsInSlash) return sendStatus(response, 301, { Location: directoryUrl(names) + query });
    return this.#sendDirectory(request, response, entry.path, names);
  }

  async #sendDirectory(
    request: IncomingMessage,
    response: ServerResponse,
    directory: Path,
    names: readonly string[],
  ): Promise<void> {
    for (const name of this.#indexFiles) {
      const index = await this.#site.child(directory, name);
      if (index && !index.isDirectory) return sendFile(request, response, index.path);
    }
    const entries = this.#listings ? await this.#site.list(directory) : undefined;
    if (entries === undefined) return sendStatus(response, 404);
    const refusal = failedPrecondition(request.headers, {});
    if (refusal) return sendStatus(response, refusal);
    sendText(response, 200, listingPage(names, entries), { 'Content-Type': 'text/html; charset=utf-8' });
  }
}

/** Once a reply has begun, only a broken connection can tell the client that it is not whole. */
export function sendError(response: ServerResponse, error: unknown): void {
  if (response.headersSent) response.destroy();
  else sendText(response, 500, `500 Internal Server Error\n${String(error)}\n`);
}
