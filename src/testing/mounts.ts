import { createRequire } from 'node:module';
import { join } from 'node:path';
import { IllegalStateException } from '../errors/exceptions';
import type { FileSystem } from '../file-system/file-system';
import type { FixtureOptions } from './fixture-options';

/** The part of `heapfs/host` that fixtures use. */
interface HostEntry {
  mount(fileSystem: FileSystem, realPath: string, at?: string): void;
}

let hostEntry: string | undefined;

/** Says where `heapfs/host` is. Only a test that mounts something pays for loading it. */
export function locateEntries(home: string): void {
  hostEntry = join(home, 'host');
}

export function addMounts(fileSystem: FileSystem, mounts: NonNullable<FixtureOptions['mount']>): void {
  if (!hostEntry) throw new IllegalStateException('The mount option needs an entry such as heapfs/node-test/setup.');
  const host = createRequire(hostEntry)(hostEntry) as HostEntry;
  if (typeof mounts === 'string') return host.mount(fileSystem, mounts);
  const isList = Array.isArray(mounts);
  for (const [at, realPath] of Object.entries(mounts)) host.mount(fileSystem, realPath, isList ? undefined : at);
}
