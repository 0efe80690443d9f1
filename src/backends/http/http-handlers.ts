import { Buffer } from 'node:buffer';
import { validateHeaderName, validateHeaderValue, type IncomingMessage, type ServerResponse } from 'node:http';
import { types } from 'node:util';
import { illegalArgument, requireFunction, requireInteger } from '../../engine/errors/illegal-argument';

/** Answers a request. `http.createServer` takes one. */
export type HttpHandler = (request: IncomingMessage, response: ServerResponse) => unknown;

const STATUSES_WITHOUT_BODY = [204, 304];

/** Makes and combines handlers, as Java's `HttpHandlers` does. */
export const HttpHandlers = Object.freeze({
  /** A handler that gives every request the same reply. Text is sent as UTF-8. */
  of(
    this: void,
    status: number,
    headers: Readonly<Record<string, string | readonly string[]>> = {},
    body: string | Uint8Array = '',
  ): HttpHandler {
    requireInteger('status', status, 200, 599);
    if (typeof headers !== 'object' || headers === null || Symbol.iterator in headers) {
      throw illegalArgument('headers', "a plain object, such as { 'Content-Type': 'text/plain' }", headers);
    }
    if (typeof body !== 'string' && !types.isUint8Array(body)) throw illegalArgument('body', 'text or bytes', body);
    const bytes = Buffer.from(body);
    const hasBody = !STATUSES_WITHOUT_BODY.includes(status);
    if (!hasBody && bytes.length > 0) throw illegalArgument(`The body of a ${status}`, 'empty', body);

    const fields = Object.entries(headers);
    for (const [name, value] of fields) {
      validateHeaderName(name);
      validateHeaderValue(name, String(value));
    }
    return (_request, response) => {
      if (hasBody) response.setHeader('Content-Length', bytes.length);
      for (const [name, value] of fields) response.setHeader(name, value);
      response.writeHead(status).end(bytes);
    };
  },

  /** A handler that gives the requests that pass `test` to `handler`, and the others to `fallback`. */
  handleOrElse(
    this: void,
    test: (request: IncomingMessage) => boolean,
    handler: HttpHandler,
    fallback: HttpHandler,
  ): HttpHandler {
    for (const [name, value] of Object.entries({ test, handler, fallback }))
      requireFunction(`handleOrElse(): ${name}`, value);
    return (request, response) => (test(request) ? handler : fallback)(request, response);
  },
});
