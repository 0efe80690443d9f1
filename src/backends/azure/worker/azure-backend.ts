import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type {
  BlobGetPropertiesResponse,
  BlobItem,
  BlobServiceClient,
  BlockBlobClient,
  ContainerClient,
  ContainerListBlobHierarchySegmentResponse,
  Tags,
} from '@azure/storage-blob' with { 'resolution-mode': 'import' };
import type { Kind, RemoteEntry } from '../../remote/protocol';
import {
  loadClient,
  type Backend,
  type Connect,
  type RangeReply,
  type Upload,
  type UploadTerms,
} from '../../remote/worker/backend';
import { RequestError, meaning, protocolError, unlessMissing } from '../../remote/worker/request-error';
import type { AzureSettings } from '../azure-settings';
import type { BlobHttpHeaders, BlobTier } from '../blob-view';
import { appendUpload } from './append-upload';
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

/** A blob or a virtual directory in a listing. */
type Listed = Pick<BlobItem, 'name'> & Partial<BlobItem>;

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
    const found = await this.#firstEntries(path, prefixOf(path), 1).catch(unlessMissing);
    if (isRoot) return found && { kind: 'directory' };
    return found?.length ? VIRTUAL_DIRECTORY : undefined;
  }

  async list(path: string): Promise<[string, RemoteEntry][]> {
    const start = prefixOf(path).length;
    const entries = new Map<string, RemoteEntry>();
    for await (const { blobItems, blobPrefixes = [] } of this.#pages(path, prefixOf(path), this.#pageSize)) {
      for (const { name, properties, metadata } of blobItems)
        entries.set(name.slice(start), toEntry(properties, metadata));
      for (const name of blobPrefixes.map((prefix) => prefix.name.slice(start, -1)))
        if (!entries.has(name)) entries.set(name, VIRTUAL_DIRECTORY);
    }
    return [...entries].filter(([name]) => !UNREACHABLE_NAMES.includes(name));
  }

  async isEmpty(path: string): Promise<boolean> {
    return (await this.#firstEntries(path, prefixOf(path), 2)).every((entry) => isSlashMarker(entry, path));
  }

  async create(path: string, kind: Kind): Promise<void> {
    const options = { conditions: IF_MISSING, metadata: kind === 'directory' ? DIRECTORY_MARK : undefined };
    await this.#requests
      .unrepeatable((signal) => this.#blobOf(path).upload('', 0, { ...options, ...signal }))
      .catch(meaning({ 412: 'exists' }));
  }

  async remove(path: string, kind: Kind): Promise<void> {
    await (kind === 'file' ? this.#delete(path) : this.#deleteMarkers(path));
    // The removal has succeeded, whatever comes of this.
    await this.#keepDirectory(posix.dirname(path)).catch(() => undefined);
  }

  async copy(from: string, to: string, replace: boolean): Promise<void> {
    const target = this.#blobOf(to);
    const conditions = replace ? undefined : IF_MISSING;
    // A copy takes the source's headers and metadata along, but not its tags.
    const tags = await this.#tagsOf(from, await this.#propertiesOf(from));
    const start = this.#requests.unrepeatable(async (signal) => {
      const poller = await target.beginCopyFromURL(this.#blobOf(from).url, { conditions, tags, ...signal });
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
    const unmarked = Object.entries(given ?? {}).filter(([name]) => name.toLowerCase() !== 'hdi_isfolder');
    const wanted = given && entry.kind === 'directory' ? { ...Object.fromEntries(unmarked), ...DIRECTORY_MARK } : given;
    const metadata = wanted && (await this.#inStoredCase(path, wanted));
    if (headers) await this.#requests.repeatable((signal) => blob.setHTTPHeaders(toLibraryHeaders(headers), signal));
    if (metadata) await this.#requests.repeatable((signal) => blob.setMetadata(metadata, signal));
    if (tier) await this.#requests.repeatable((signal) => blob.setAccessTier(tier, signal));
  }

  async download(path: string, start: number, end: number, abortSignal: AbortSignal): Promise<RangeReply> {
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

  /** Other kinds of blob are changed by the first request of an upload, so their content is gathered first. */
  async canStream(path: string): Promise<boolean> {
    return ((await this.#propertiesOf(path))?.blobType ?? 'BlockBlob') === 'BlockBlob';
  }

  async upload(path: string, { size, replacing }: UploadTerms): Promise<Upload> {
    const blob = this.#blobOf(path);
    const conditions = replacing === null ? IF_MISSING : replacing && { ifMatch: replacing.version };
    const optionsFor = async (old: BlobGetPropertiesResponse | undefined): Promise<CommitOptions> => ({
      ...(old && (await this.#attributesToKeep(path, old))),
      conditions,
    });
    if (size === undefined)
      return new BlockUpload(blob, this.#requests, this.#blockSize, async () =>
        optionsFor(await this.#propertiesOf(path)),
      );

    const old = await this.#propertiesOf(path);
    if (old?.blobType === 'PageBlob') throw new RequestError('unsupported', 'A page blob can be read, but not written');
    if (old?.blobType !== 'AppendBlob')
      return new BlockUpload(blob, this.#requests, Math.min(size, this.#blockSize), () => optionsFor(old));
    const options = await optionsFor(old);
    await this.#requests.unrepeatable((signal) => blob.getAppendBlobClient().create({ ...options, ...signal }));
    return appendUpload(blob.getAppendBlobClient(), this.#requests);
  }

  appendTo(path: string, { extended }: RemoteEntry): Upload | undefined {
    if (extended?.['azureBlob:blobType'] !== 'AppendBlob') return undefined;
    return appendUpload(this.#blobOf(path).getAppendBlobClient(), this.#requests);
  }

  close(): void {
    this.#requests.close();
  }

  /** Writing to a file leaves its attributes alone, whereas an upload would reset them. */
  async #attributesToKeep(path: string, old: BlobGetPropertiesResponse): Promise<CommitOptions> {
    if (toEntry(old, old.metadata).kind === 'directory')
      throw new RequestError('isDirectory', 'It has become a directory');
    return {
      blobHTTPHeaders: toLibraryHeaders({ ...headersOf(old), contentMD5: undefined }),
      metadata: await this.#inStoredCase(path, old.metadata ?? {}),
      tags: await this.#tagsOf(path, old),
      tier: old.accessTierInferred || old.accessTier === 'Archive' ? undefined : old.accessTier,
    };
  }

  /** Spells each lower-case name as the blob has it. A blob's headers lose that spelling, and only a listing tells it. */
  async #inStoredCase(path: string, metadata: Metadata): Promise<Metadata> {
    if (Object.keys(metadata).length === 0) return metadata;
    const [first] = await this.#firstEntries(path, nameOf(path), 1);
    const stored = Object.keys((first?.name === nameOf(path) && first.metadata) || {});
    const spell = (name: string): string => stored.find((each) => each.toLowerCase() === name) ?? name;
    return Object.fromEntries(Object.entries(metadata).map(([name, text]) => [spell(name), text]));
  }

  async #tagsOf(path: string, properties: BlobGetPropertiesResponse | undefined): Promise<Tags | undefined> {
    if (!properties?.tagCount) return undefined;
    return (await this.#requests.repeatable((signal) => this.#blobOf(path).getTags(signal))).tags;
  }

  /** Deletes `dir/` only if it is listed, because an account with a hierarchical namespace refuses such a name. */
  async #deleteMarkers(directory: string): Promise<void> {
    const [first] = await this.#firstEntries(directory, prefixOf(directory), 1);
    if (first && !isSlashMarker(first, directory)) throw new RequestError('notEmpty', 'It has a new entry');
    if (first) await this.#delete(`${directory}/`).catch(unlessMissing);
    await this.#delete(directory).catch(unlessMissing);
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

  /** At least `count` of the blobs and virtual directories that start with `prefix`, or all if there are fewer. */
  async #firstEntries(path: string, prefix: string, count: number): Promise<Listed[]> {
    const entries: Listed[] = [];
    for await (const { blobItems, blobPrefixes = [] } of this.#pages(path, prefix, count)) {
      entries.push(...blobItems, ...blobPrefixes);
      if (entries.length >= count) break;
    }
    return entries;
  }

  /** Any page may be short or empty. Only the lack of a continuation token ends a listing. */
  async *#pages(
    path: string,
    prefix: string,
    maxPageSize: number,
  ): AsyncIterable<ContainerListBlobHierarchySegmentResponse['segment']> {
    const options = { prefix: prefix || undefined, includeMetadata: true };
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

/** Some tools mark a directory with an empty blob whose name ends in a slash. One with content is somebody's data. */
function isSlashMarker({ name, properties }: Listed, directory: string): boolean {
  return name === prefixOf(directory) && properties?.contentLength === 0;
}

/** For `catch`: ignores that another client created it first. */
function unlessTaken(error: RequestError): void {
  if (error.reason !== 'exists') throw error;
}
