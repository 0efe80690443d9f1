import { Buffer } from 'node:buffer';
import { Agent as PlainAgent, type IncomingHttpHeaders } from 'node:http';
import { Agent as SecureAgent } from 'node:https';
import type * as Library from 'webdav' with { 'resolution-mode': 'import' };
import { loadClient } from '../../remote/worker/backend';
import type { Patience } from '../../remote/worker/patience';
import { protocolError, RequestError, statusError, toRequestError } from '../../remote/worker/request-error';
import type { WebDavSettings } from '../webdav-settings';
import { digestChallengeOf, parseChallenges } from './challenges';
import { MultiStatusParser, type Resource } from './multi-status';
import { transport, type Body, type Incoming, type Outgoing } from './transport';

/** Shorter than servers keep an idle connection, so that no request meets one as it closes. */
const IDLE_CONNECTION_MS = 2000;
const MAX_IDLE_CONNECTIONS = 16;
const MULTI_STATUS = 207;

export interface DavRequest {
  readonly method: string;
  readonly url: string;
  readonly headers?: Record<string, string>;
  readonly body?: Body;
}

/** Sends requests through the `webdav` package, which adds the credentials. Each method makes one try. */
export class DavClient {
  /** The `Server` header of the latest success. */
  serverName = '';
  readonly #patience: Patience;
  readonly #agent: PlainAgent;
  /** Set if the server chooses how the password is sent. `digest` sends nothing until it is asked to. */
  readonly #choices: Record<'basic' | 'digest', Library.WebDAVClient> | undefined;
  #current: Library.WebDAVClient;
  #isClosed = false;

  static async create(settings: WebDavSettings, patience: Patience): Promise<DavClient> {
    const library = await loadClient('webdav', () => import('webdav'));
    library.getPatcher().patch('request', (request) => transport(request as Outgoing));
    return new DavClient(library, settings, patience);
  }

  private constructor(library: typeof Library, settings: WebDavSettings, patience: Patience) {
    const { url, username, password = '', token, authType } = settings;
    const { AuthType, createClient } = library;
    const Agent = url.startsWith('https:') ? SecureAgent : PlainAgent;
    this.#patience = patience;
    this.#agent = new Agent({ keepAlive: true, timeout: IDLE_CONNECTION_MS, maxFreeSockets: MAX_IDLE_CONNECTIONS });
    const client = (options: Library.WebDAVClientOptions): Library.WebDAVClient =>
      createClient(url, { ...options, httpAgent: this.#agent });

    if (token !== undefined) {
      this.#current = client({ authType: AuthType.Token, token: { token_type: 'Bearer', access_token: token } });
    } else if (username === undefined) {
      this.#current = client({ authType: AuthType.None });
    } else {
      const basic = client({ authType: AuthType.Password, username: asBytes(username), password: asBytes(password) });
      const choices = { basic, digest: client({ authType: AuthType.Digest, username, password }) };
      this.#current = choices[authType ?? 'digest'];
      if (authType === undefined) this.#choices = choices;
    }
  }

  /** Gives a reply with a status of success, whose body the caller must read or drop. It has no time-out. */
  async send(request: DavRequest, signal: AbortSignal): Promise<Incoming> {
    const first = this.#current;
    let reply = await this.#exchange(first, request, signal);
    const wanted = reply.status === 401 && this.#choices && schemeOffered(reply);
    if (wanted && this.#choices[wanted] !== first) {
      this.#current = this.#choices[wanted];
      reply = await this.#exchange(this.#current, request, signal);
    }
    if (reply.status < 300) {
      this.serverName = reply.headers.get('server') ?? '';
      return reply;
    }

    const location = reply.status < 400 ? reply.headers.get('location') : null;
    if (location === null || !URL.canParse(location, request.url)) throw this.#errorOf(reply);
    const { origin, pathname } = new URL(location, request.url);
    const asked = new URL(request.url);
    // Many servers want a slash after a collection's name. A proxy before one may hide its own origin.
    if (pathname.endsWith('/') && !asked.pathname.endsWith('/') && depthOf(pathname) === depthOf(asked.pathname))
      return this.send({ ...request, url: `${request.url}/` }, signal);
    throw protocolError(`The server redirects to ${origin}${pathname}. Redirects are not followed`);
  }

  /** The headers of the reply. Its body is dropped. */
  async headersOf(request: DavRequest): Promise<IncomingHttpHeaders> {
    const controller = new AbortController();
    const { message } = await this.#patience.within(this.send(request, controller.signal), controller);
    return message.resume().headers;
  }

  /** The resources of a multi-status reply, or `undefined` for any other success. */
  async ask(request: DavRequest): Promise<Resource[] | undefined> {
    const controller = new AbortController();
    return this.read(await this.#patience.within(this.send(request, controller.signal), controller));
  }

  /** As `ask`, for a reply that `send` gave. */
  async read({ status, message }: Incoming): Promise<Resource[] | undefined> {
    if (status !== MULTI_STATUS) return void message.resume();
    const chunks: AsyncIterator<Buffer, undefined> = message[Symbol.asyncIterator]();
    const parser = new MultiStatusParser();
    try {
      for (;;) {
        const { value } = await this.#patience.within(chunks.next(), { abort: () => message.destroy() });
        if (value === undefined) return parser.finish();
        parser.write(value);
      }
    } catch (error) {
      message.destroy();
      throw error;
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#agent.destroy();
  }

  #errorOf(reply: Incoming): RequestError {
    const { status, message } = reply;
    const isUnanswerable = status === 401 && this.#choices && !schemeOffered(reply);
    const remark = isUnanswerable
      ? ', and offers neither Basic nor Digest with MD5, so no password was sent in answer'
      : '';
    return statusError(status, remark).withRetryAfter(message.headers['retry-after'], message.headers.date);
  }

  async #exchange(client: Library.WebDAVClient, request: DavRequest, signal: AbortSignal): Promise<Incoming> {
    const { method, url, headers, body } = request;
    if (this.#isClosed) throw new RequestError('closed', 'The file system was closed');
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

/** The request with this document as its body. */
export function withXml(request: DavRequest, root: string): DavRequest {
  const xml = `<?xml version="1.0" encoding="utf-8"?>${root}`;
  const headers = {
    ...request.headers,
    'Content-Type': 'application/xml',
    'Content-Length': `${Buffer.byteLength(xml)}`,
  };
  return { ...request, headers, body: (outgoing) => outgoing.end(xml) };
}

/** Digest comes first, because Basic shows the password. */
function schemeOffered({ message }: Incoming): 'basic' | 'digest' | undefined {
  const challenges = parseChallenges(message.headers['www-authenticate'] ?? '');
  if (digestChallengeOf(challenges)) return 'digest';
  return challenges.some(({ scheme }) => scheme === 'basic') ? 'basic' : undefined;
}

/** The library takes a character for a byte, and servers expect UTF-8. */
function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** How many names the path of a URL has. */
export function depthOf(urlPath: string): number {
  return urlPath.split('/').filter((name) => name !== '').length;
}
