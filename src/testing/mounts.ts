import { createRequire } from 'node:module';
import { join } from 'node:path';
import { IllegalStateException } from '../errors/exceptions';
import type { FileSystem } from '../file-system/file-system';
import type { FixtureOptions } from './fixture-options';
import { onHost } from './on-host';

/** The part of `heapfs/host` that fixtures use. */
interface HostEntry {
  mount(fileSystem: FileSystem, realPath: string, at?: string): void;
}

let hostEntry: string | undefined;
let host: HostEntry | undefined;

/** Says where `heapfs/host` is. Only a test that mounts something pays for loading it. */
export function locateEntries(home: string): void {
  hostEntry = join(home, 'host');
}

export function addMounts(fileSystem: FileSystem, mounts: NonNullable<FixtureOptions['mount']>): void {
  const isList = typeof mounts === 'string' || Array.isArray(mounts);
  onHost(true, () => {
    for (const [at, realPath] of Object.entries(typeof mounts === 'string' ? [mounts] : mounts)) {
      loadHost().mount(fileSystem, realPath, isList ? undefined : at);
    }
  });
}

function loadHost(): HostEntry {
  if (!hostEntry) throw new IllegalStateException('The mount option needs an entry such as heapfs/node-test/setup.');
  return (host ??= createRequire(hostEntry)(hostEntry) as HostEntry);
}
