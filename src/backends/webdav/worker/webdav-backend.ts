import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import type { Kind, RemoteEntry } from '../../remote/protocol';
import type { Backend, Connect, Lock, RangeReply, Upload, UploadTerms } from '../../remote/worker/backend';
import type { Patience } from '../../remote/worker/patience';
import { meaning, protocolError, RequestError, statusError, unlessMissing } from '../../remote/worker/request-error';
import type { WebDavSettings } from '../webdav-settings';
import { DavClient, depthOf, withXml, type DavRequest } from './dav-client';
import { kindOf, numberOf, textOf, toEntry } from './dav-entry';
import { DavLocks } from './dav-locks';
import { DavUpload } from './dav-upload';
import type { Resource } from './multi-status';

const PARTIAL_CONTENT = 206;

/** What servers answer, in place of 404, for a path that leads through a file. */
const THROUGH_FILE_STATUSES = [400, 403, 405, 409];

const QUOTA_QUERY = '<propfind xmlns="DAV:"><prop><quota-available-bytes/><quota-used-bytes/></prop></propfind>';

const MAY_HOLD_DOT_FILES =
  'This server does not list names that start with a dot, so the directory may not be empty. ' +
  'To delete it with any such files, set the option deleteUnlisted';

export const connectWebDav: Connect<WebDavSettings> = async (settings, _tuning, patience) =>
  new WebDavBackend(await DavClient.create(settings, patience), patience, settings);

/** Files and directories as the resources and collections of RFC 4918. */
class WebDavBackend implements Backend {
  readonly #client: DavClient;
  readonly #patience: Patience;
  readonly #settings: WebDavSettings;
  readonly #locks: DavLocks;
  /** The file that is stored for a moment, to learn whether the server lists names that start with a dot. */
  readonly #probeName = `.heapfs-${randomUUID()}`;
  #hasListedDotFile = false;
  #hidesDotFiles: Promise<boolean> | undefined;

  constructor(client: DavClient, patience: Patience, settings: WebDavSettings) {
    this.#client = client;
    this.#patience = patience;
    this.#settings = settings;
    this.#locks = new DavLocks(client, patience);
  }

  async stat(path: string): Promise<RemoteEntry | undefined> {
    const found = await this.#find(path, '0');
    if (found === undefined) return undefined;
    const { own } = found;
    if (own === undefined) throw protocolError('The server listed nothing for the path');
    const entry = toEntry(own);
    const kind = kindOf(own);
    if (kind === 'directory' || (kind === 'file' && entry.size !== undefined)) return entry;

    // Nothing may be assumed here: a file taken for empty would be overwritten, and a directory taken for a file deleted.
    const head = { method: 'HEAD', url: this.#urlOf(path) };
    const headers = await this.#patience.repeatable(() => this.#client.headersOf(head)).catch(unlessMissing);
    if (headers === undefined) return undefined;
    if (kind === undefined) throw protocolError('The server does not tell whether this is a file or a directory');
    const size = numberOf(headers['content-length']);
    if (size === undefined) throw protocolError('The server does not tell the size of the file');
    return { ...entry, size };
  }

  /** A member that the server refuses to describe is listed too, without its attributes. */
  async list(path: string): Promise<[string, RemoteEntry][]> {
    const found = await this.#find(path, '1');
    if (found === undefined) throw statusError(404);
    const depth = depthOf(new URL(this.#urlOf(path)).pathname) + 1;
    return found.others.flatMap((member) => {
      const name = unescape(posix.basename(member.urlPath));
      if (depthOf(member.urlPath) !== depth || name.includes('/') || name === '.' || name === '..')
        throw protocolError(`The server listed ${member.urlPath}, which is not in the directory`);
      if (name.startsWith('.')) this.#hasListedDotFile = true;
      return name === this.#probeName ? [] : [[name, toEntry(member)]];
    });
  }

  /** DELETE takes a directory with all that is in it, so this throws unless the listing can be trusted. */
  async isEmpty(path: string): Promise<boolean> {
    if ((await this.list(path)).length > 0) return false;
    if (this.#settings.deleteUnlisted || this.#hasListedDotFile) return true;
    this.#hidesDotFiles ??= this.#probeDotFiles(path).catch((error) => {
      this.#hidesDotFiles = undefined;
      throw error;
    });
    if (await this.#hidesDotFiles) throw new RequestError('notEmpty', MAY_HOLD_DOT_FILES);
    return true;
  }

  async create(path: string, kind: Kind): Promise<void> {
    const url = this.#urlOf(path, kind);
    const headers = { 'If-None-Match': '*', 'Content-Length': '0' };
    const request = kind === 'file' ? { method: 'PUT', url, headers } : { method: 'MKCOL', url };
    try {
      await this.#command(request).catch(meaning({ 409: 'notFound', 412: 'exists' }));
    } catch (error) {
      // 405 means that the name is taken, or that the server allows no changes.
      const isTaken = error instanceof RequestError && error.status === 405 && (await this.stat(path));
      throw isTaken ? new RequestError('exists', error.message) : error;
    }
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
    const request = withXml({ method: 'PROPFIND', url: this.#urlOf('/'), headers: { Depth: '0' } }, QUOTA_QUERY);
    const [root] = (await this.#patience.repeatable(() => this.#client.ask(request))) ?? [];
    const [used, free] = ['quota-used-bytes', 'quota-available-bytes'].map(
      (name) => root && numberOf(textOf(root, name)),
    );
    return used === undefined || free === undefined ? undefined : { used, free };
  }

  lock(path: string): Promise<Lock | undefined> {
    return this.#locks.acquire(this.#urlOf(path));
  }

  async download(path: string, start: number, end: number, signal: AbortSignal): Promise<RangeReply> {
    const request = { method: 'GET', url: this.#urlOf(path), headers: { Range: `bytes=${start}-${end - 1}` } };
    const { status, message } = await this.#client.send(request, signal);
    const { 'content-range': range = '', 'content-length': length, 'last-modified': modified, etag } = message.headers;
    try {
      // Apache marks a tag as weak for a second after a change. lighttpd may tell the tag only in a listing.
      const version = (etag ?? modified ?? (await this.stat(path))?.version)?.replace(/^W\//, '');
      if (status !== PARTIAL_CONTENT) return { body: message, start: 0, size: numberOf(length), version };
      const [, first, size] = /^bytes (\d+)-\d+\/(\d+)?/.exec(range) ?? [];
      if (Number(first) === start) return { body: message, start, size: numberOf(size), version };
      throw protocolError('The server sent another range than it was asked for');
    } catch (error) {
      message.destroy();
      throw error;
    }
  }

  canStream(): Promise<boolean> {
    return Promise.resolve(this.#settings.chunkedUploads);
  }

  async upload(path: string, { size, replacing, lock }: UploadTerms): Promise<Upload> {
    // A stream cannot be sent twice, so a cheap request first meets any challenge for credentials.
    if (size === undefined) await this.stat('/');
    const headers: Record<string, string> = size === undefined ? {} : { 'Content-Length': `${size}` };
    if (lock) headers.If = `(${lock.token})`;
    else if (replacing === null) headers['If-None-Match'] = '*';
    if (replacing?.version?.startsWith('"')) headers['If-Match'] = replacing.version;
    const upload: DavUpload = new DavUpload(this.#patience, async (body, signal) => {
      const sending = this.#client.send({ method: 'PUT', url: this.#urlOf(path), headers, body }, signal);
      requireSuccess((await this.#client.read(await sending.catch(meaning({ 409: 'notFound' })))) ?? []);
      if (size !== undefined || (await this.stat(path))?.size === upload.size) return;
      throw new RequestError(
        'ioError',
        'The server did not store all that was sent. Turn the option chunkedUploads off',
      );
    });
    return upload;
  }

  close(): void {
    this.#client.close();
  }

  /** PROPFIND. Gives what the server says of `path` and of anything else, or `undefined` if there is nothing at `path`. */
  async #find(path: string, depth: '0' | '1'): Promise<{ own?: Resource; others: Resource[] } | undefined> {
    const url = this.#urlOf(path, depth === '1' ? 'directory' : 'file');
    const request = { method: 'PROPFIND', url, headers: { Depth: depth, 'Content-Length': '0' } };
    let resources: Resource[] | undefined;
    try {
      resources = await this.#patience.repeatable(() => this.#client.ask(request));
    } catch (error) {
      const isSuspect = error instanceof RequestError && THROUGH_FILE_STATUSES.includes(error.status ?? 0);
      const directory = depth === '1' ? path : posix.dirname(path);
      if (isSuspect && path !== '/' && (await this.stat(directory))?.kind !== 'directory') return undefined;
      return unlessMissing(error);
    }
    if (resources === undefined) throw protocolError('The answer is not a multi-status. Is this a WebDAV server?');
    if (resources.length === 0) throw protocolError('The server listed nothing for the path');

    const ownDepth = depthOf(new URL(url).pathname);
    const isAlone = depth === '0' && resources.length === 1;
    const isOwn = ({ urlPath }: Resource): boolean => isAlone || depthOf(urlPath) === ownDepth;
    const [own, others] = [resources.filter(isOwn), resources.filter((each) => !isOwn(each))];
    if (resources.length === 1 && own[0]?.status === 404) return undefined;
    requireSuccess(own);
    return { own: own[0], others };
  }

  /** Whether a dot file that is stored in this empty directory is left out of its listing. */
  async #probeDotFiles(directory: string): Promise<boolean> {
    const probe = posix.join(directory, this.#probeName);
    try {
      await this.create(probe, 'file');
      await this.list(directory);
      if (this.#hasListedDotFile) return false;
      if (await this.stat(probe)) return true;
    } catch (error) {
      const isRefusal = error instanceof RequestError && error.reason !== 'ioError' && error.reason !== 'busy';
      if (!isRefusal) throw error;
    } finally {
      await this.remove(probe, 'file').catch(() => undefined);
    }
    // The server has not taken the file, so its name is all there is to go by.
    return /^(nginx|openresty)\b/i.test(this.#client.serverName);
  }

  #transfer(method: string, from: string, to: string, kind: Kind, replace: boolean): Promise<void> {
    const headers = { Destination: this.#urlOf(to, kind), Overwrite: replace ? 'T' : 'F' };
    const command = this.#command({ method, url: this.#urlOf(from, kind), headers });
    return command.catch(meaning({ 409: 'notFound', 412: 'exists' }));
  }

  /** A request that changes something. */
  async #command(request: DavRequest): Promise<void> {
    requireSuccess((await this.#patience.unrepeatable(() => this.#client.ask(request))) ?? []);
  }

  #urlOf(path: string, kind: Kind = 'file'): string {
    const slash = kind === 'directory' && path !== '/' ? '/' : '';
    return this.#settings.url + path.split('/').map(encodeURIComponent).join('/') + slash;
  }
}

/** The status 207 says only that the answer is in the body. */
function requireSuccess(resources: readonly Resource[]): void {
  const { urlPath, status } = resources.find((each) => each.status >= 300) ?? {};
  // That a part is missing does not mean that the whole is.
  if (status) throw statusError(status, ` for ${urlPath}`, status === 404 ? 'ioError' : undefined);
}
