// heapfs/webdav: files on a WebDAV server. Importing it installs the schemes `webdav` and `webdavs`.
import { FileSystem } from '../engine/file-system/file-system';
import { installProvider } from '../engine/file-system/uris/installed-providers';
import { registry } from '../engine/file-system/uris/registry';
import { WebDavProvider } from '../backends/webdav/webdav-provider';
import { basesOf, normalizeUri } from '../backends/webdav/webdav-uri';

export type { RemoteOptions } from '../backends/remote/remote-options';
export type { WebDavOptions } from '../backends/webdav/webdav-settings';

for (const scheme of ['webdav', 'webdavs']) {
  installProvider({
    scheme,
    identify: normalizeUri,
    open(uri, env) {
      const name = normalizeUri(uri);
      return new FileSystem(new WebDavProvider(name, env, require.resolve('./webdav-worker.js')), { name });
    },
    // A URI does not show where its base ends, so the longest that is open counts.
    find: (uri) =>
      basesOf(uri)
        .map((base) => registry().open.find(base))
        .find(Boolean) ?? null,
    getPath: (fileSystem, uri) =>
      fileSystem.getPathOfUri(uri.startsWith(`${fileSystem.name}/`) ? uri : normalizeUri(uri)),
  });
}
