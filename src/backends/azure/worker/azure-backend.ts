import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type {
  BlobGetPropertiesResponse,
  BlobServiceClient,
  BlockBlobClient,
  ContainerClient,
  ContainerListBlobHierarchySegmentResponse,
} from '@azure/storage-blob' with { 'resolution-mode': 'import' };
import type { Kind, RemoteEntry } from '../../remote/protocol';
import {
  loadClient,
  type Backend,
  type Connect,
  type Range,
  type Upload,
  type UploadTerms,
} from '../../remote/worker/backend';
import { RequestError, meaning, protocolError, unlessMissing } from '../../remote/worker/request-error';
import type { AzureSettings } from '../azure-settings';
import type { BlobHttpHeaders, BlobTier } from '../blob-view';
import {
  DIRECTORY_MARK,
  headersOf,
  isMarked,
  toEntry,
  toLibraryHeaders,
  VIRTUAL_DIRECTORY,
  type Metadata,
} from './blob-entry';
import { BlockUpload, type CommitOptions } from './block-upload';
import { Requests, toAzureError } from './requests';

const MAX_NAME_LENGTH = 1024;
const COPY_POLL_MS = 250;
const IF_MISSING = { ifNoneMatch: '*' };

/** Parts of a blob's name that no path leads to. */
const UNREACHABLE_NAMES = ['', '.', '..'];

export const connectAzure: Connect<AzureSettings> = async (settings, tuning, patience) => {
  const { endpoint, credential, containers, pageSize } = settings;
  const library = await loadClient('@azure/storage-blob', () => import('@azure/storage-blob'));
  const options = { retryOptions: { maxTries: 1 } };
  const service =
    'sasToken' in credential
      ? new library.BlobServiceClient(`${endpoint}?${credential.sasToken}`, new library.AnonymousCredential(), options)
      : new library.BlobServiceClient(
          endpoint,
          new library.StorageSharedKeyCredential(credential.accountName, credential.accountKey),
          options,
        );
  const backend = new AzureBackend(service, new Requests(patience), tuning.blockSize, pageSize);
  await Promise.all(containers.map((name) => backend.ensureContainer(`${name}:`)));
  return backend;
};

/** Files as block blobs. The path `photos:/a/b` is the blob `a/b` of the container `photos`. */
class AzureBackend implements Backend {
  readonly streamsUploads = true;
  readonly #containers = new Map<string, ContainerClient>();
  readonly #service: BlobServiceClient;
  readonly #requests: Requests;
  readonly #blockSize: number;
  readonly #pageSize: number;

  constructor(service: BlobServiceClient, requests: Requests, blockSize: number, pageSize: number) {
    this.#service = service;
    this.#requests = requests;
    this.#blockSize = blockSize;
    this.#pageSize = pageSize;
  }

  /** It looks first, since a token may allow all that is needed inside a container, but not its creation. */
  async ensureContainer(root: string): Promise<void> {
    if (await this.stat(root)) return;
    await this.#requests.repeatable((signal) => this.#containerOf(root).create(signal)).catch(unlessTaken);
  }

  async stat(path: string): Promise<RemoteEntry | undefined> {
    const isRoot = nameOf(path) === '';
    const properties = isRoot ? undefined : await this.#propertiesOf(path);
    if (properties) return toEntry(properties, properties.metadata);
    const names = await this.#someNamesUnder(path, 1).catch(unlessMissing);
    if (isRoot) return names && { kind: 'directory' };
    return names?.length ? VIRTUAL_DIRECTORY : undefined;
  }

  async list(path: string): Promise<[string, RemoteEntry][]> {
    const start = prefixOf(path).length;
    const entries = new Map<string, RemoteEntry>();
    for await (const { blobItems, blobPrefixes = [] } of this.#pages(path, this.#pageSize)) {
      for (const { name, properties, metadata } of blobItems)
        entries.set(name.slice(start), toEntry(properties, metadata));
      for (const name of blobPrefixes.map((prefix) => prefix.name.slice(start, -1)))
        if (!entries.has(name)) entries.set(name, VIRTUAL_DIRECTORY);
    }
    return [...entries].filter(([name]) => !UNREACHABLE_NAMES.includes(name));
  }

  async isEmpty(path: string): Promise<boolean> {
    return (await this.#someNamesUnder(path, 2)).every((name) => name === prefixOf(path));
  }

  async create(path: string, kind: Kind): Promise<void> {
    const options = { conditions: IF_MISSING, metadata: kind === 'directory' ? DIRECTORY_MARK : undefined };
    await this.#requests
      .unrepeatable((signal) => this.#blobOf(path).upload('', 0, { ...options, ...signal }))
      .catch(meaning({ 412: 'exists' }));
  }

  async remove(path: string, kind: Kind): Promise<void> {
    if (kind === 'file') await this.#delete(path);
    // Some tools mark a directory with a blob whose name ends in a slash.
    else for (const marker of [path, `${path}/`]) await this.#delete(marker).catch(unlessMissing);
    // The removal has succeeded, whatever comes of this.
    await this.#keepDirectory(posix.dirname(path)).catch(() => undefined);
  }

  async copy(from: string, to: string, replace: boolean): Promise<void> {
    const target = this.#blobOf(to);
    const conditions = replace ? undefined : IF_MISSING;
    const start = this.#requests.unrepeatable(async (signal) => {
      const poller = await target.beginCopyFromURL(this.#blobOf(from).url, { conditions, ...signal });
      return poller.isDone() ? 'success' : 'pending';
    });
    let status: string | undefined = await start.catch(meaning(replace ? {} : { 412: 'exists' }));
    while (status === 'pending') {
      await sleep(COPY_POLL_MS);
      status = (await this.#propertiesOf(to))?.copyStatus;
    }
    if (status !== 'success') throw new RequestError('ioError', `The copy on the server ended as ${status ?? 'lost'}`);
  }

  async update(path: string, attributes: Readonly<Record<string, unknown>>): Promise<void> {
    const entry = await this.stat(path);
    if (entry?.version === undefined) throw new RequestError('unsupported', 'There is no blob here to hold attributes');
    const blob = this.#blobOf(path);
    // The view has checked the values.
    const headers = attributes['azureBlob:httpHeaders'] as BlobHttpHeaders | undefined;
    const given = attributes['azureBlob:metadata'] as Metadata | undefined;
    const tier = attributes['azureBlob:tier'] as BlobTier | undefined;
    if (given && entry.kind === 'file' && isMarked(given))
      throw new RequestError('invalidArgument', 'The metadata hdi_isfolder would turn the file into a directory');
    const metadata = given && entry.kind === 'directory' ? { ...given, ...DIRECTORY_MARK } : given;
    if (headers) await this.#requests.repeatable((signal) => blob.setHTTPHeaders(toLibraryHeaders(headers), signal));
    if (metadata) await this.#requests.repeatable((signal) => blob.setMetadata(metadata, signal));
    if (tier) await this.#requests.repeatable((signal) => blob.setAccessTier(tier, signal));
  }

  async download(path: string, start: number, end: number, abortSignal: AbortSignal): Promise<Range> {
    const request = this.#blobOf(path).download(start, end - start, { abortSignal, maxRetryRequests: 0 });
    const { readableStreamBody, contentRange, etag } = await request.catch((error) =>
      Promise.reject(toAzureError(error)),
    );
    if (!readableStreamBody) throw protocolError('The server sent no content');
    // Aborting makes it fail, also when nobody reads it.
    readableStreamBody.on('error', () => undefined);
    const size = contentRange === undefined ? undefined : Number(contentRange.split('/')[1]);
    // It has no encoding, so it gives bytes.
    return { body: readableStreamBody as AsyncIterable<Uint8Array>, start, size, version: etag };
  }

  upload(path: string, { size = Infinity, replacing }: UploadTerms): Promise<Upload> {
    const conditions = replacing === null ? IF_MISSING : replacing && { ifMatch: replacing.version };
    const options = async (): Promise<CommitOptions> => ({ ...(await this.#attributesToKeep(path)), conditions });
    return Promise.resolve(
      new BlockUpload(this.#blobOf(path), this.#requests, Math.min(size, this.#blockSize), options),
    );
  }

  close(): void {
    this.#requests.close();
  }

  /** Writing to a file leaves its attributes alone, whereas an upload would reset them. */
  async #attributesToKeep(path: string): Promise<CommitOptions> {
    const old = await this.#propertiesOf(path);
    if (!old) return {};
    if (toEntry(old, old.metadata).kind === 'directory')
      throw new RequestError('isDirectory', 'It has become a directory');
    return {
      blobHTTPHeaders: toLibraryHeaders({ ...headersOf(old), contentMD5: undefined }),
      metadata: old.metadata,
      tier: old.accessTierInferred || old.accessTier === 'Archive' ? undefined : old.accessTier,
    };
  }

  /** Gives a virtual directory a marker blob, or it would vanish with its last entry. */
  async #keepDirectory(path: string): Promise<void> {
    if (nameOf(path) !== '' && !(await this.stat(path))) await this.create(path, 'directory');
  }

  async #delete(path: string): Promise<void> {
    await this.#requests.unrepeatable((signal) => this.#blobOf(path).delete(signal));
  }

  #propertiesOf(path: string): Promise<BlobGetPropertiesResponse | undefined> {
    return this.#requests.repeatable((signal) => this.#blobOf(path).getProperties(signal)).catch(unlessMissing);
  }

  /** The full names of `count` entries of a directory, or of all if it has fewer. */
  async #someNamesUnder(path: string, count: number): Promise<string[]> {
    const names: string[] = [];
    for await (const { blobItems, blobPrefixes = [] } of this.#pages(path, count)) {
      names.push(...[...blobItems, ...blobPrefixes].map(({ name }) => name));
      if (names.length >= count) break;
    }
    return names;
  }

  /** Any page may be short or empty. Only the lack of a continuation token ends a listing. */
  async *#pages(
    path: string,
    maxPageSize: number,
  ): AsyncIterable<ContainerListBlobHierarchySegmentResponse['segment']> {
    const options = { prefix: prefixOf(path) || undefined, includeMetadata: true };
    let continuationToken: string | undefined;
    do {
      const page = await this.#requests.repeatable(async (signal) => {
        const listing = this.#containerOf(path).listBlobsByHierarchy('/', { ...options, ...signal });
        const first = await listing.byPage({ continuationToken, maxPageSize }).next();
        if (first.done) throw protocolError('The server sent no listing');
        return first.value;
      });
      yield page.segment;
      continuationToken = page.continuationToken;
    } while (continuationToken);
  }

  #containerOf(path: string): ContainerClient {
    const name = path.slice(0, path.indexOf(':'));
    const container = this.#containers.get(name) ?? this.#service.getContainerClient(name);
    this.#containers.set(name, container);
    return container;
  }

  #blobOf(path: string): BlockBlobClient {
    const name = nameOf(path);
    if (name.length > MAX_NAME_LENGTH)
      throw new RequestError('pathTooLong', "A blob's name has at most 1,024 characters");
    return this.#containerOf(path).getBlockBlobClient(name);
  }
}

function nameOf(path: string): string {
  return path.slice(path.indexOf(':') + 2);
}

function prefixOf(directory: string): string {
  return nameOf(`${directory}/`);
}

/** For `catch`: ignores that another client created it first. */
function unlessTaken(error: RequestError): void {
  if (error.reason !== 'exists') throw error;
}
