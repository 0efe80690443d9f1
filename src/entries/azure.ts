// heapfs/azure: blobs in Azure Storage as files. Importing it installs the scheme `azb`.
import { illegalArgument } from '../errors/illegal-argument';
import { FileSystemNotFoundException } from '../errors/registry-exceptions';
import { FileSystem } from '../file-system/file-system';
import { installProvider } from '../file-system/installed-providers';
import { registry } from '../file-system/registry';
import { faceOf, type Path } from '../nio/path';
import { AzureProvider } from '../providers/azure/azure-provider';
import { blobUrlOf, endpointOf, readingsOf, uriOf } from '../providers/azure/azure-uri';

export type { AzureOptions } from '../providers/azure/azure-settings';
export type { BlobHttpHeaders, BlobTier } from '../providers/azure/blob-view';
export type { RemoteOptions } from '../providers/remote/remote-options';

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
