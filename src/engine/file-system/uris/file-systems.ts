import { types } from '../../../runtime/values';
import { IllegalArgumentException } from '../../errors/exceptions';
import { illegalArgument, quote } from '../../errors/illegal-argument';
import { ProviderNotFoundException } from '../../errors/registry-exceptions';
import { Path } from '../../nio/path';
import type { FileSystem } from '../file-system';
import type { FileSystemEnv, FileSystemProvider } from './file-system-provider';
import { installedProviders, providerFor } from './installed-providers';
import { registry } from './registry';

/** Opens and finds file systems by URI, as `java.nio.file.FileSystems` does. */
export const FileSystems = Object.freeze({
  /**
   * Opens the file system that a URI names, which stays open, and can be found, until it is closed. Given a `Path`,
   * it opens that file as a file system, such as a zip archive.
   * @param env The provider's options, as an object or a `Map`.
   * @throws `ProviderNotFoundException` if the entry for that kind, such as `heapfs/zip`, has not been imported.
   * @throws `FileSystemAlreadyExistsException` if that URI is already open.
   * @example
   * import assert from 'node:assert/strict';
   * import { FileSystems, newFileSystem } from 'heapfs';
   * import 'heapfs/zip';
   *
   * const archive = newFileSystem().getPath('out.zip');
   * const zip = FileSystems.newFileSystem(archive, { create: true });
   * zip.fs.writeFileSync('a.txt', 'text');
   * zip.close();
   * assert.deepEqual(FileSystems.newFileSystem(archive).toJSON(), { '/a.txt': 'text' });
   */
  newFileSystem(this: void, uriOrPath: string | URL | Path, env: object = {}): FileSystem {
    const options = toEnv(env);
    if (uriOrPath instanceof Path) return openPath(uriOrPath, options);
    const { provider, uri } = parse(uriOrPath);
    return registry().open.add(provider.identify(uri), () => provider.open(uri, options));
  },

  /**
   * The open file system that a URI lies in.
   * @throws `FileSystemNotFoundException` if none is open there.
   */
  getFileSystem(this: void, uri: string | URL): FileSystem {
    return find(parse(uri));
  },

  /**
   * The path that a URI names, in a file system that is open. It is the inverse of `path.toUri()`.
   * @throws `FileSystemNotFoundException` if no file system is open there.
   * @example
   * const path = disk.getPath('/a b.txt');
   * assert.ok(FileSystems.getPath(path.toUri()).equals(path));
   */
  getPath(this: void, uri: string | URL): Path {
    const parsed = parse(uri);
    const fileSystem = find(parsed);
    return parsed.provider.getPath?.(fileSystem, parsed.uri) ?? fileSystem.getPathOfUri(parsed.uri);
  },

  /**
   * The real disk, even while `node:fs` is intercepted. It cannot be closed.
   * @example
   * assert.ok(Files.isRegularFile(FileSystems.getDefault().getPath(process.execPath)));
   */
  getDefault(this: void): FileSystem {
    return find(parse('file:///'));
  },

  /** The providers of the in-memory schemes, and those that imports have installed. */
  installedProviders(this: void): FileSystemProvider[] {
    return installedProviders();
  },
});

interface ParsedUri {
  readonly provider: FileSystemProvider;
  /** With its scheme in lower case. */
  readonly uri: string;
}

function parse(given: string | URL): ParsedUri {
  const text: unknown = typeof given === 'string' ? given : given?.href;
  if (typeof text !== 'string') throw illegalArgument('The URI', 'a string or a URL', given);
  // One letter is a drive. The text is not quoted, because it may hold a password.
  const scheme = /^[a-z][a-z\d+.-]+(?=:)/i.exec(text)?.[0].toLowerCase();
  if (scheme === undefined) {
    throw new IllegalArgumentException(
      'The URI must start with a scheme, as heapfs://name does. For a file, make a Path with fileSystem.getPath().',
    );
  }
  return { provider: providerFor(scheme), uri: scheme + text.slice(scheme.length) };
}

function find({ provider, uri }: ParsedUri): FileSystem {
  const { open } = registry();
  const identity = provider.identify(uri);
  return open.find(identity) ?? provider.find?.(uri) ?? open.get(identity);
}

function openPath(path: Path, env: FileSystemEnv): FileSystem {
  const providers = installedProviders();
  for (const provider of providers) {
    const fileSystem = provider.openPath?.(path, env);
    if (fileSystem) return fileSystem;
  }
  const advice = providers.some(({ scheme }) => scheme === 'jar')
    ? ''
    : " For a zip archive, add: import 'heapfs/zip';";
  throw new ProviderNotFoundException(`No installed provider opens ${quote(String(path))} as a file system.${advice}`);
}

function toEnv(env: object): FileSystemEnv {
  if (types.isMap(env)) return Object.fromEntries(env) as FileSystemEnv;
  if (typeof env === 'object' && env !== null && !Array.isArray(env)) return { ...env };
  throw new IllegalArgumentException('FileSystems.newFileSystem(): env must be an object or a Map.');
}
