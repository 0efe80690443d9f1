import { Buffer } from 'node:buffer';
import type { BlobHTTPHeaders, BlobProperties } from '@azure/storage-blob' with { 'resolution-mode': 'import' };
import type { RemoteEntry } from '../../remote/protocol';
import type { BlobHttpHeaders } from '../blob-view';

export type Metadata = Record<string, string>;

/** What both a listing and a blob's own headers tell. */
type Properties = Partial<Pick<BlobProperties, keyof BlobHttpHeaders | SharedProperty>> & {
  readonly accessTier?: string;
};

type SharedProperty = 'contentLength' | 'lastModified' | 'createdOn' | 'etag' | 'blobType' | 'accessTierInferred';

/** An empty blob with this metadata is a directory, to Data Lake Storage and to Azure's own tools. */
export const DIRECTORY_MARK = { hdi_isfolder: 'true' } as const;

export const VIRTUAL_DIRECTORY: RemoteEntry = { kind: 'directory', extended: { 'azureBlob:isVirtualDirectory': true } };

export function toEntry(properties: Properties, given: Metadata = {}): RemoteEntry {
  const { contentLength: size = 0, lastModified, createdOn, etag, contentType } = properties;
  // A listing keeps the case of the names and leaves the tag bare. Headers do neither.
  const metadata = Object.fromEntries(Object.entries(given).map(([name, text]) => [name.toLowerCase(), text]));
  const version = etag?.startsWith('"') ? etag : `"${etag}"`;
  return {
    kind: size === 0 && isMarked(metadata) ? 'directory' : 'file',
    size,
    modified: lastModified?.getTime(),
    born: createdOn?.getTime(),
    contentType,
    version,
    extended: {
      'azureBlob:httpHeaders': headersOf(properties),
      'azureBlob:metadata': metadata,
      'azureBlob:tier': properties.accessTier,
      'azureBlob:eTag': version,
      'azureBlob:blobType': properties.blobType,
    },
  };
}

export function isMarked(metadata: Metadata): boolean {
  return Object.entries(metadata).some(([name, text]) => `${name}=${text}`.toLowerCase() === 'hdi_isfolder=true');
}

export function headersOf(properties: Properties): BlobHttpHeaders {
  const { cacheControl, contentDisposition, contentEncoding, contentLanguage, contentType } = properties;
  const contentMD5 = properties.contentMD5 && Buffer.from(properties.contentMD5).toString('base64');
  const headers = { cacheControl, contentDisposition, contentEncoding, contentLanguage, contentMD5, contentType };
  return Object.fromEntries(Object.entries(headers).filter(([, text]) => text));
}

export function toLibraryHeaders(headers: BlobHttpHeaders): BlobHTTPHeaders {
  return {
    blobCacheControl: headers.cacheControl,
    blobContentDisposition: headers.contentDisposition,
    blobContentEncoding: headers.contentEncoding,
    blobContentLanguage: headers.contentLanguage,
    blobContentMD5: headers.contentMD5 ? Buffer.from(headers.contentMD5, 'base64') : undefined,
    blobContentType: headers.contentType,
  };
}
