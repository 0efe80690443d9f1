import { Configuration } from '../../config/configuration';
import { illegalArgument, requireOptions } from '../../errors/illegal-argument';
import { MemoryProvider } from '../../memory/memory-provider';
import { FileSystem } from '../file-system';
import type { FileSystemEnv, FileSystemProvider } from './file-system-provider';
import type { FileTree } from '../trees/file-tree';
import { findUnnamed, uriOfName } from './registry';

/** What a URI says: which file system, and the path in it, still escaped. */
interface Place {
  readonly name: string;
  readonly path: string;
}

/** Two ways to write the URIs of the same file systems. */
export const memorySchemes: readonly FileSystemProvider[] = [
  inMemory('heapfs', parseHeapfsUri),
  inMemory('memory', parseMemoryUri),
];

function inMemory(scheme: string, parse: (uri: string) => Place): FileSystemProvider {
  const identify = (uri: string): string => uriOfName(parse(uri).name);
  return {
    scheme,
    identify,
    open: (uri, env) => open(parse(uri).name, env),
    find: (uri) => findUnnamed(identify(uri)),
    getPath: (fileSystem, uri) => fileSystem.getPathOfUri(identify(uri) + parse(uri).path),
  };
}

function parseHeapfsUri(uri: string): Place {
  const [, name, path = ''] = /^heapfs:\/\/([^/?#]+)([^?#]*)$/i.exec(uri) ?? [];
  if (name === undefined) throw illegalArgument('The URI', 'heapfs://name/path, with no query or fragment', uri);
  try {
    return { name: decodeURIComponent(name), path };
  } catch {
    throw illegalArgument('The name in the URI', 'escaped UTF-8', name);
  }
}

function parseMemoryUri(uri: string): Place {
  const [, path, query] = /^memory:(?:\/\/|(?!\/\/))(\/[^?#]*)(?:\?(name=[^&#]+))?$/i.exec(uri) ?? [];
  if (path === undefined) throw illegalArgument('The URI', 'memory:///path?name=…, with no other parameter', uri);
  return { name: new URLSearchParams(query).get('name') ?? 'default', path };
}

function open(name: string, env: FileSystemEnv): FileSystem {
  requireOptions('FileSystems.newFileSystem()', env, ['configuration', 'capacity', 'blockSize', 'files']);
  const fileSystem = new FileSystem(MemoryProvider.create(configurationOf(env)), { name });
  // `load` checks what it is given.
  if (env.files !== undefined) fileSystem.load(env.files as FileTree);
  return fileSystem;
}

function configurationOf({ configuration = Configuration.unix(), capacity, blockSize }: FileSystemEnv): Configuration {
  if (!(configuration instanceof Configuration))
    throw illegalArgument('configuration', 'a Configuration, such as Configuration.unix()', configuration);
  if (capacity === undefined && blockSize === undefined) return configuration;
  const builder = configuration.toBuilder();
  if (capacity !== undefined) builder.setMaxSize(toBytes('capacity', capacity));
  if (blockSize !== undefined) builder.setBlockSize(toBytes('blockSize', blockSize));
  return builder.build();
}

function toBytes(option: string, size: unknown): number {
  const text = typeof size === 'number' || typeof size === 'string' ? String(size) : '';
  const [, count, prefix] = /^([1-9]\d*) ?(?:([KMGT])i?B?|B)?$/i.exec(text) ?? [];
  if (count === undefined) throw illegalArgument(option, "a number of bytes above 0, or a size such as '4MB'", size);
  return Number(count) * 1024 ** (prefix === undefined ? 0 : 'KMGT'.indexOf(prefix.toUpperCase()) + 1);
}
