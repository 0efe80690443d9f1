import { IllegalArgumentException } from '../../engine/errors/exceptions';
import { quote } from '../../engine/errors/illegal-argument';
import type { Path } from '../../engine/nio/path';
import { ProcessState } from '../../engine/node/context';
import { aliasDriveOf } from './drive-alias';
import { HostSource } from './host-source';
import { TreeTranslation } from './tree-translation';
import { createParents } from '../../engine/file-system/trees/create-parents';
import type { FileSystem } from '../../engine/file-system/file-system';
import { realEntry, type EntrySpec } from '../../engine/file-system/trees/file-tree';
import { absolutePath, hostFileSystem, planImport, type RealPath } from './host-file-system';

/**
 * A real file or directory as a value in a file tree. It is mounted there: read when it is used, and never changed.
 * @throws `IllegalArgumentException` if the path is empty. If nothing is there, loading the tree throws one.
 * @example
 * import assert from 'node:assert/strict';
 * import { Configuration, newFileSystem } from 'heapfs';
 * import { real } from 'heapfs/host';
 *
 * const disk = newFileSystem(Configuration.unix(), { files: { packages: real('node_modules') } });
 * assert.ok(disk.fs.existsSync('packages/heapfs/package.json'));
 */
export function real(realPath: RealPath): EntrySpec {
  const path = absolutePath(hostFileSystem(), realPath, 'real(): the path');
  return realEntry(path, (fileSystem, at) => mount(fileSystem, path, at));
}

/**
 * Shows a real directory or file in an in-memory file system. Each part is read when it is first used, and every
 * change stays in memory. Missing parents are made. A directory merges into one that is there, whose entries win.
 * @param at By default the same path as on the real disk.
 * @throws `IllegalArgumentException` if the real path cannot be reached.
 * @throws `UnsupportedOperationException` if the file system is not in memory.
 * @example
 * import assert from 'node:assert/strict';
 * import { newFileSystem } from 'heapfs';
 * import { mount } from 'heapfs/host';
 *
 * const disk = newFileSystem();
 * mount(disk, 'node_modules', '/packages');
 * assert.ok(disk.fs.existsSync('/packages/heapfs/package.json'));
 */
export function mount(fileSystem: FileSystem, realPath: RealPath, at?: string | Path): void {
  const { given, real, destination } = planImport('mount()', fileSystem, realPath, at);
  const provider = fileSystem.memoryProvider('mount()');
  const host = hostFileSystem().processState.sync;
  const translation = new TreeTranslation(
    { provider: host.provider, paths: [real, given] },
    { provider, paths: [destination] },
  );
  const attributes = host.check(host.provider.stat(real, false), 'stat', real);
  const source = new HostSource(translation).sourceOf(real, attributes);
  if (source === undefined)
    throw new IllegalArgumentException(`mount(): ${quote(given)} is neither a directory nor a regular file.`);

  // On the bare provider, since setting up is not the business of faults and traces.
  const context = new ProcessState(provider).sync;
  provider.atomically(() => {
    createParents(context, destination);
    context.check(provider.mount(destination, source), 'mount', given, destination);
  });
  if (at === undefined) aliasDriveOf(given, fileSystem);
}
