import { Buffer } from 'node:buffer';
import { Agent as PlainAgent } from 'node:http';
import { Agent as SecureAgent } from 'node:https';
import type * as Library from 'webdav' with { 'resolution-mode': 'import' };
import { loadClient } from '../../remote/worker/backend';
import { protocolError, statusError, toRequestError } from '../../remote/worker/request-error';
import type { WebDavSettings } from '../webdav-settings';
import { transport, type Body, type Incoming, type Outgoing } from './transport';

/** Shorter than servers keep an idle connection, so that no request meets one as it closes. */
const IDLE_CONNECTION_MS = 2000;
const MAX_IDLE_CONNECTIONS = 16;

export interface DavRequest {
  readonly method: string;
  readonly url: string;
  readonly headers?: Record<string, string>;
  readonly body?: Body;
}

/** Sends requests through the `webdav` package, which signs them. */
export class DavClient {
  readonly #library: typeof Library;
  readonly #agent: PlainAgent;
  readonly #first: Library.WebDAVClient;
  /** For a server that turns out not to ask for a digest. Until then, the password is not sent. */
  readonly #fallback: Library.WebDAVClient | undefined;
  #current: Library.WebDAVClient;

  static async create(settings: WebDavSettings): Promise<DavClient> {
    const library = await loadClient('webdav', () => import('webdav'));
    library.getPatcher().patch('request', (request) => transport(request as Outgoing));
    return new DavClient(library, settings);
  }

  private constructor(library: typeof Library, { url, username, password = '', token, authType }: WebDavSettings) {
    const { AuthType, createClient } = library;
    const Agent = url.startsWith('https:') ? SecureAgent : PlainAgent;
    this.#library = library;
    this.#agent = new Agent({ keepAlive: true, timeout: IDLE_CONNECTION_MS, maxFreeSockets: MAX_IDLE_CONNECTIONS });
    const client = (options: Library.WebDAVClientOptions): Library.WebDAVClient =>
      createClient(url, { ...options, httpAgent: this.#agent });

    if (token !== undefined) {
      this.#first = client({ authType: AuthType.Token, token: { token_type: 'Bearer', access_token: token } });
    } else if (username === undefined) {
      this.#first = client({ authType: AuthType.None });
    } else {
      const basic = client({ authType: AuthType.Password, username: asBytes(username), password: asBytes(password) });
      this.#first = authType === 'basic' ? basic : client({ authType: AuthType.Digest, username, password });
      if (authType === undefined) this.#fallback = basic;
    }
    this.#current = this.#first;
  }

  /** Gives a reply with a status of success, whose body the caller must read or drop. */
  async send(request: DavRequest, signal: AbortSignal): Promise<Incoming> {
    const client = this.#current;
    const reply = await this.#exchange(client, request, signal);
    if (reply.status < 300) return reply;

    const asksForBasic = reply.status === 401 && !/^digest\s/i.test(reply.headers.get('www-authenticate') ?? '');
    if (asksForBasic && this.#fallback && client === this.#first) {
      this.#current = this.#fallback;
      return this.send(request, signal);
    }
    const location = reply.status < 400 ? reply.headers.get('location') : null;
    if (location === null || !URL.canParse(location, request.url)) throw statusError(reply.status);
    const { origin, pathname } = new URL(location, request.url);
    const asked = new URL(request.url);
    // Many servers want a slash after a collection's name. A proxy before one may hide its own origin.
    if (pathname.endsWith('/') && !asked.pathname.endsWith('/') && depthOf(pathname) === depthOf(asked.pathname))
      return this.send({ ...request, url: `${request.url}/` }, signal);
    throw protocolError(`The server redirects to ${origin}${pathname}. Redirects are not followed`);
  }

  async parseMultiStatus(xml: string): Promise<Library.DAVResultResponse[]> {
    try {
      return (await this.#library.parseXML(xml)).multistatus.response;
    } catch {
      throw protocolError('The answer is not a WebDAV multi-status. Is this a WebDAV server?');
    }
  }

  close(): void {
    this.#agent.destroy();
  }

  async #exchange(client: Library.WebDAVClient, request: DavRequest, signal: AbortSignal): Promise<Incoming> {
    const { method, url, headers, body } = request;
    try {
      // The library passes `data` to the transport, and its result back, as they are.
      return (await client.customRequest('', { method, url, headers, signal, data: body })) as unknown as Incoming;
    } catch (error) {
      const { response } = error as { response?: Incoming };
      if (response) return response;
      throw toRequestError(error);
    }
  }
}

/** The library takes a character for a byte, and servers expect UTF-8. */
function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** How many names the path of a URL has. */
export function depthOf(urlPath: string): number {
  return urlPath.split('/').filter((name) => name !== '').length;
}
