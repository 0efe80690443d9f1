import type * as NodeFs from 'node:fs';
import everything, { createFsFromVolume, disk, fs, memfs, readFileSync, vol, Volume } from 'heapfs/memfs';
import type { DirectoryJSON, IFs, NestedDirectoryJSON } from 'heapfs/memfs';
import type { Compiler } from 'webpack';

const flat: DirectoryJSON = { a: 'text', b: Buffer.alloc(1), c: null };
const nested: NestedDirectoryJSON = { directory: flat };
const own: IFs = createFsFromVolume(Volume.fromJSON(flat, '/app'));

export const asNode: (typeof NodeFs)[] = [fs, own, everything, memfs(nested).fs];
export const forWebpack: Compiler['outputFileSystem'] = own;
export const texts: (string | null)[] = [
  readFileSync('a', 'utf8'),
  vol.toJSON().a,
  everything.vol.toTree(),
  disk.toTree(),
];

// @ts-expect-error -- A number is no content.
vol.fromJSON({ a: 1 });
