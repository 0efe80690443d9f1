import { Buffer } from 'node:buffer';
import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import type { DAVResultResponse, DAVResultResponseProps } from 'webdav' with { 'resolution-mode': 'import' };
import type { Kind, RemoteEntry } from '../../remote/protocol';
import type { Backend, Connect, Range, Upload, UploadTerms } from '../../remote/worker/backend';
import { RequestError, meaning, protocolError, statusError, unlessMissing } from '../../remote/worker/request-error';
import type { Patience } from '../../remote/worker/patience';
import type { WebDavSettings } from '../webdav-settings';
import { DavClient, depthOf, type DavRequest } from './dav-client';
import { DavUpload } from './dav-upload';
import type { Incoming } from './transport';

const MULTI_STATUS = 207;
const PARTIAL_CONTENT = 206;
const MAX_REPLY_SIZE = 256 * 1024 * 1024;

/** What servers answer, in place of 404, for a path that leads through a file. */
const THROUGH_FILE_STATUSES = [400, 405, 409];

const QUOTA_QUERY =
  '<?xml version="1.0" encoding="utf-8"?>' +
  '<propfind xmlns="DAV:"><prop><quota-available-bytes/><quota-used-bytes/></prop></propfind>';

export const connectWebDav: Connect<WebDavSettings> = async (settings, _tuning, patience) =>
  new WebDavBackend(await DavClient.create(settings), patience, settings.url, settings.chunkedUploads);

/** Files and directories as the resources and collections of RFC 4918. */
class WebDavBackend implements Backend {
  readonly #client: DavClient;
  readonly #patience: Patience;
  readonly #base: string;

  constructor(
    client: DavClient,
    patience: Patience,
    base: string,
    readonly streamsUploads: boolean,
  ) {
    this.#client = client;
    this.#patience = patience;
    this.#base = base;
  }

  async stat(path: string): Promise<RemoteEntry | undefined> {
    const responses = await this.#find(path, '0');
    if (responses === undefined) return undefined;
    if (responses[0] === undefined) throw protocolError('The server listed nothing for the path');
    const entry = toEntry(responses[0].propstat?.prop);
    // It would read as empty, and an append would replace it.
    if (entry.kind === 'file' && entry.size === undefined) return { ...entry, size: await this.#sizeOf(path) };
    return entry;
  }

  async list(path: string): Promise<[string, RemoteEntry][]> {
    const depth = depthOf(new URL(this.#urlOf(path)).pathname);
    const responses = await this.#find(path, '1');
    if (responses === undefined) throw statusError(404);
    return responses.flatMap((response) => {
      const urlPath = pathOf(response);
      if (depthOf(urlPath) === depth) return [];
      const name = unescape(posix.basename(urlPath));
      if (depthOf(urlPath) !== depth + 1 || name.includes('/') || name === '.' || name === '..')
        throw protocolError(`The server listed ${urlPath}, which is not in the directory`);
      return [[name, toEntry(response.propstat?.prop)]];
    });
  }

  async isEmpty(path: string): Promise<boolean> {
    return (await this.list(path)).length === 0;
  }

  create(path: string, kind: Kind): Promise<void> {
    const url = this.#urlOf(path, kind);
    if (kind === 'directory')
      return this.#command({ method: 'MKCOL', url }).catch(meaning({ 405: 'exists', 409: 'notFound' }));
    const headers = { 'If-None-Match': '*', 'Content-Length': '0' };
    return this.#command({ method: 'PUT', url, headers }).catch(meaning({ 409: 'notFound', 412: 'exists' }));
  }

  remove(path: string, kind: Kind): Promise<void> {
    return this.#command({ method: 'DELETE', url: this.#urlOf(path, kind) });
  }

  copy(from: string, to: string, replace: boolean): Promise<void> {
    return this.#transfer('COPY', from, to, 'file', replace);
  }

  move(from: string, to: string, kind: Kind): Promise<void> {
    return this.#transfer('MOVE', from, to, kind, true);
  }

  async quota(): Promise<{ used: number; free: number } | undefined> {
    const headers = { Depth: '0', 'Content-Type': 'application/xml', 'Content-Length': `${QUOTA_QUERY.length}` };
    const request: DavRequest = { method: 'PROPFIND', url: this.#urlOf('/'), headers, body: (r) => r.end(QUOTA_QUERY) };
    const properties = (await this.#patience.repeatable(() => this.#ask(request)))?.[0]?.propstat?.prop;
    const used = parseInt(`${properties?.['quota-used-bytes']}`);
    const free = parseInt(`${properties?.['quota-available-bytes']}`);
    return used >= 0 && free >= 0 ? { used, free } : undefined;
  }

  async download(path: string, start: number, end: number, signal: AbortSignal): Promise<Range> {
    const request = { method: 'GET', url: this.#urlOf(path), headers: { Range: `bytes=${start}-${end - 1}` } };
    const { status, message } = await this.#client.send(request, signal);
    const { 'content-range': range = '', 'content-length': length, etag } = message.headers;
    // Apache calls a tag weak for the first second of a file's life.
    const version = etag?.replace(/^W\//, '');
    if (status !== PARTIAL_CONTENT) return { body: message, start: 0, size: toNumber(length), version };
    const [, first, size] = /^bytes (\d+)-\d+\/(\d+)?/.exec(range) ?? [];
    if (Number(first) === start) return { body: message, start, size: toNumber(size), version };
    message.destroy();
    throw protocolError('The server sent another range than it was asked for');
  }

  async upload(path: string, { size, replacing }: UploadTerms): Promise<Upload> {
    // A stream cannot be sent twice, so a cheap request first meets any challenge for credentials.
    if (size === undefined) await this.stat('/');
    const headers: Record<string, string> = size === undefined ? {} : { 'Content-Length': `${size}` };
    if (replacing === null) headers['If-None-Match'] = '*';
    if (replacing?.version?.startsWith('"')) headers['If-Match'] = replacing.version;
    return new DavUpload(this.#patience, async (body, signal) => {
      const sending = this.#client.send({ method: 'PUT', url: this.#urlOf(path), headers, body }, signal);
      const reply = await sending.catch(meaning({ 409: 'notFound' }));
      requireSuccess((await this.#read(reply, new AbortController())) ?? []);
    });
  }

  close(): void {
    this.#client.close();
  }

  /** PROPFIND. Gives `undefined` if there is nothing at `path`. */
  async #find(path: string, depth: '0' | '1'): Promise<DAVResultResponse[] | undefined> {
    const url = this.#urlOf(path, depth === '1' ? 'directory' : 'file');
    const request = { method: 'PROPFIND', url, headers: { Depth: depth, 'Content-Length': '0' } };
    let responses: DAVResultResponse[] | undefined;
    try {
      responses = await this.#patience.repeatable(() => this.#ask(request));
    } catch (error) {
      const isSuspect =
        error instanceof RequestError && THROUGH_FILE_STATUSES.includes(error.status ?? 0) && path !== '/';
      const directory = depth === '1' ? path : posix.dirname(path);
      if (isSuspect && (await this.stat(directory))?.kind !== 'directory') return undefined;
      return unlessMissing(error);
    }
    if (responses === undefined) throw protocolError('The answer is not a multi-status. Is this a WebDAV server?');
    if (depth === '0' && responses.length === 1 && responses.map(statusOf)[0] === 404) return undefined;
    requireSuccess(responses);
    return responses;
  }

  async #sizeOf(path: string): Promise<number> {
    const { message } = await this.#patience.repeatable(() => this.#send({ method: 'HEAD', url: this.#urlOf(path) }));
    const size = toNumber(message.resume().headers['content-length']);
    if (size === undefined) throw protocolError('The server does not tell the size of the file');
    return size;
  }

  #transfer(method: string, from: string, to: string, kind: Kind, replace: boolean): Promise<void> {
    const headers = { Destination: this.#urlOf(to, kind), Overwrite: replace ? 'T' : 'F' };
    const command = this.#command({ method, url: this.#urlOf(from, kind), headers });
    return command.catch(meaning({ 409: 'notFound', 412: 'exists' }));
  }

  /** A request that changes something. */
  async #command(request: DavRequest): Promise<void> {
    requireSuccess((await this.#patience.unrepeatable(() => this.#ask(request))) ?? []);
  }

  async #ask(request: DavRequest): Promise<DAVResultResponse[] | undefined> {
    const controller = new AbortController();
    return this.#read(await this.#send(request, controller), controller);
  }

  #send(request: DavRequest, controller = new AbortController()): Promise<Incoming> {
    return this.#patience.within(this.#client.send(request, controller.signal), controller);
  }

  /** The parts of a multi-status reply, or `undefined` for any other. */
  async #read({ status, message }: Incoming, controller: AbortController): Promise<DAVResultResponse[] | undefined> {
    if (status !== MULTI_STATUS) return void message.resume();
    const source: AsyncIterator<Buffer, undefined> = message[Symbol.asyncIterator]();
    const chunks: Buffer[] = [];
    for (let size = 0; size <= MAX_REPLY_SIZE;) {
      const { value } = await this.#patience.within(source.next(), controller);
      if (value === undefined) return this.#client.parseMultiStatus(Buffer.concat(chunks).toString());
      chunks.push(value);
      size += value.length;
    }
    message.destroy();
    throw protocolError('The listing is larger than 256 MiB');
  }

  #urlOf(path: string, kind: Kind = 'file'): string {
    const slash = kind === 'directory' && path !== '/' ? '/' : '';
    return this.#base + path.split('/').map(encodeURIComponent).join('/') + slash;
  }
}

function pathOf({ href }: DAVResultResponse): string {
  return String(href).replace(/^https?:\/\/[^/]*/i, '');
}

function statusOf({ status, propstat }: DAVResultResponse): number {
  return Number(/\s(\d{3})\b/.exec(status ?? propstat?.status ?? '')?.[1]);
}

/** The status 207 says only that the answer is in the body. */
function requireSuccess(responses: readonly DAVResultResponse[]): void {
  for (const response of responses) {
    const status = statusOf(response);
    if (Number.isNaN(status)) throw protocolError('A part of the multi-status answer has no status');
    // That a part is missing does not mean that the whole is.
    if (status >= 300) throw statusError(status, ` for ${pathOf(response)}`, status === 404 ? 'ioError' : undefined);
  }
}

function toEntry(properties: Partial<DAVResultResponseProps> = {}): RemoteEntry {
  const { resourcetype, getcontentlength, getlastmodified, creationdate, getcontenttype, getetag } = properties;
  const times = { modified: toTime(getlastmodified), born: toTime(creationdate) };
  if (resourcetype?.collection !== undefined) return { kind: 'directory', ...times };
  const size = toNumber(textOf(getcontentlength));
  return { kind: 'file', size, ...times, contentType: textOf(getcontenttype), version: textOf(getetag) };
}

/** The library gives an element with attributes as an object, and digits as a number. */
function textOf(element: unknown): string | undefined {
  const text = typeof element === 'object' ? (element as { text?: unknown } | null)?.text : element;
  return typeof text === 'string' || typeof text === 'number' ? `${text}` : undefined;
}

function toTime(element: unknown): number | undefined {
  return Date.parse(textOf(element) ?? '') || undefined;
}

function toNumber(text: string | undefined): number | undefined {
  return text && /^\d+$/.test(text) ? Number(text) : undefined;
}
