import type { FileSystem } from '../file-system';
import { FileSystemMap } from './file-system-map';
import type { FileSystemProvider } from './file-system-provider';

/** What all copies of heapfs in one realm share, such as those before and after `jest.resetModules()`. */
interface Registry {
  readonly providers: Map<string, FileSystemProvider>;
  readonly open: FileSystemMap;
  /** The file systems without a name of their own, by URI. They are found only while something else holds them. */
  readonly unnamed: Map<string, WeakRef<FileSystem>>;
  readonly reaper: FinalizationRegistry<string>;
  unnamedCount: number;
}

const REGISTRY = Symbol.for('heapfs.registry.1');

export function registry(): Registry {
  const holder = globalThis as { [REGISTRY]?: Registry };
  return (holder[REGISTRY] ??= newRegistry());
}

function newRegistry(): Registry {
  const unnamed = new Map<string, WeakRef<FileSystem>>();
  const reaper = new FinalizationRegistry<string>((uri) => unnamed.delete(uri));
  return { providers: new Map(), open: new FileSystemMap(), unnamed, reaper, unnamedCount: 0 };
}

/** The URI of the in-memory file system with this name. */
export function uriOfName(name: string): string {
  return `heapfs://${encodeURIComponent(name.toWellFormed())}`;
}

export function generateName(): string {
  return `unnamed-${++registry().unnamedCount}`;
}

/** Lets the URIs of a file system with a generated name lead back to it, without keeping it alive. */
export function rememberUnnamed(fileSystem: FileSystem): void {
  const { unnamed, reaper } = registry();
  const uri = uriOfName(fileSystem.name);
  if (unnamed.has(uri)) return;
  unnamed.set(uri, new WeakRef(fileSystem));
  reaper.register(fileSystem, uri);
}

export function findUnnamed(uri: string): FileSystem | null {
  const fileSystem = registry().unnamed.get(uri)?.deref();
  return fileSystem?.isOpen() ? fileSystem : null;
}
