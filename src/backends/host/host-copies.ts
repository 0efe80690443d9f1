import type { Path } from '../../engine/nio/path';
import { aliasDriveOf } from './drive-alias';
import { realSystem } from './real-system';
import type { FileSystem } from '../../engine/file-system/file-system';
import { absolutePath, hostFileSystem, planImport, type RealPath } from './host-file-system';
import { HostSource } from './host-source';
import { TreeCopier } from './tree-copier';

/**
 * Copies a real file or tree into a file system, now. Directories merge, and files are replaced.
 * @param at By default the same path as on the real disk.
 * @throws `IllegalArgumentException` if the real path cannot be reached.
 * @throws Node's error, such as `EACCES`, if a file cannot be copied.
 * @example
 * import assert from 'node:assert/strict';
 * import { newFileSystem } from 'heapfs';
 * import { copyIn } from 'heapfs/host';
 *
 * const disk = newFileSystem();
 * copyIn(disk, 'package.json', '/app/package.json');
 * assert.deepEqual(disk.fs.readdirSync('/app'), ['package.json']);
 */
export function copyIn(fileSystem: FileSystem, realPath: RealPath, at?: string | Path): void {
  const { given, destination } = planImport('copyIn()', fileSystem, realPath, at);
  new TreeCopier(hostFileSystem().processState.sync, given, fileSystem.processState.sync, destination).copy();
  if (at === undefined) aliasDriveOf(given, fileSystem);
}

/**
 * Writes a file or tree to the real disk, and returns its absolute path there. Directories merge, and files are
 * replaced. From memory it takes even what the user may not read.
 * @param realPath By default a place in a new temporary directory, which is the caller's to remove.
 * @throws Node's error, such as `ENOENT`, if there is nothing at `path` or a file cannot be written.
 * @example
 * import assert from 'node:assert/strict';
 * import { readdirSync, rmSync } from 'node:fs';
 * import { Configuration, newFileSystem } from 'heapfs';
 * import { copyOut } from 'heapfs/host';
 *
 * const real = copyOut(newFileSystem(Configuration.unix(), { files: { 'out/a.txt': 'text' } }), 'out');
 * assert.deepEqual(readdirSync(real), ['a.txt']);
 * rmSync(real, { recursive: true });
 */
export function copyOut(fileSystem: FileSystem, path: string | Path, realPath?: RealPath): string {
  const host = hostFileSystem();
  const from = absolutePath(fileSystem, path, 'copyOut(): path');
  const source = fileSystem.inspect();
  const { kind } = source.check(source.provider.stat(from, true), 'stat', from);
  const to =
    realPath === undefined
      ? temporaryPlace(kind === 'directory' ? '' : fileSystem.path.basename(from))
      : absolutePath(host, realPath, 'copyOut(): the real path');
  new TreeCopier(source, from, host.processState.sync, to, (real) => HostSource.preserve(real)).copy();
  return to;
}

function temporaryPlace(name: string): string {
  const { fs, os, path } = realSystem();
  const directory = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-')));
  return path.join(directory, path.basename(name));
}
