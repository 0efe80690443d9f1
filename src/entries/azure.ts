// heapfs/azure: blobs in Azure Storage as files. Importing it installs the scheme `azb`.
import { illegalArgument } from '../engine/errors/illegal-argument';
import { FileSystemNotFoundException } from '../engine/errors/registry-exceptions';
import { FileSystem } from '../engine/file-system/file-system';
import { installProvider } from '../engine/file-system/uris/installed-providers';
import { registry } from '../engine/file-system/uris/registry';
import { faceOf, type Path } from '../engine/nio/path';
import { AzureProvider } from '../backends/azure/azure-provider';
import { blobUrlOf, endpointOf, readingsOf, uriOf } from '../backends/azure/azure-uri';

export type { AzureOptions } from '../backends/azure/azure-settings';
export type { BlobHttpHeaders, BlobTier } from '../backends/azure/blob-view';
export type { RemoteOptions } from '../backends/remote/remote-options';

installProvider({
  scheme: 'azb',
  identify: (uri) => uriOf(endpointOf(uri)),
  open(uri, env) {
    const endpoint = endpointOf(uri);
    const provider = new AzureProvider(endpoint, env, require.resolve('./azure-worker.js'));
    return new FileSystem(provider, { name: uriOf(endpoint) });
  },
});

/** The URL of the blob at a path, which need not exist. It holds no credential. */
export function toBlobUrl(path: Path): string {
  const { address } = faceOf(path).host;
  if (address.scheme !== 'azb') throw illegalArgument('toBlobUrl(): path', 'of an Azure file system', path);
  const absolute = path.toAbsolutePath().normalize().toString();
  return blobUrlOf(endpointOf(address.toUri(absolute)), absolute);
}

/** The path of a blob or a container, in the open file system of its account. The URL's query is ignored. */
export function fromBlobUrl(blobUrl: string | URL): Path {
  for (const { endpoint, path } of readingsOf(String(blobUrl))) {
    const fileSystem = registry().open.find(uriOf(endpoint));
    if (fileSystem) return fileSystem.getPath(path);
  }
  throw new FileSystemNotFoundException(
    'No Azure file system is open for this URL, or it names no container. FileSystems.newFileSystem() opens one.',
  );
}
