import { attempt } from '../../../backends/host/host-failure';
import { realSystem } from '../../../backends/host/real-system';
import { illegalArgument } from '../../../engine/errors/illegal-argument';
import { realEntry, type EntrySpec } from '../../../engine/file-system/trees/file-tree';
import type { Source } from '../../../engine/memory/tree/source';
import { workingDirectory } from './mock';

/** The second argument of `mock.load()`. */
export interface LoaderOptions {
  /** Whether to wait with reading until a file is used. By default `true`. */
  lazy?: boolean | undefined;
  /** Whether to take the directories inside a directory too. By default `true`. */
  recursive?: boolean | undefined;
}

/**
 * A copy of a real file or directory, with its modes and times. A link becomes what it leads to.
 * @throws An error with the code `ENOENT` if nothing is at `path`.
 * @throws `IllegalArgumentException` if it is neither a file nor a directory.
 * @example
 * import assert from 'node:assert/strict';
 * import fs from 'node:fs';
 * import mock from 'heapfs/mock-fs';
 *
 * mock({ 'copy.json': mock.load('package.json') });
 * assert.ok(fs.statSync('copy.json').isFile());
 * mock.restore();
 */
export function load(path: string, options: LoaderOptions = {}): EntrySpec {
  if (typeof path !== 'string') throw illegalArgument('mock.load(): the path', 'a string', path);
  const { lazy = true, recursive = true } = options;
  const real = realSystem().path.resolve(workingDirectory(), path);
  const source = sourceOf(real, { lazy, recursive, above: [] });
  if (source === undefined) throw illegalArgument('mock.load(): the path', 'that of a file or a directory', path);
  return realEntry(real, (disk, at) => {
    disk.processState.sync.check(disk.memoryProvider('mock.load()').mount(at, source), 'mount', real, at);
  });
}

interface Walk {
  readonly lazy: boolean;
  readonly recursive: boolean;
  /** The real paths of the directories on the way here. */
  readonly above: readonly string[];
}

/** Nothing for what memory cannot hold, such as a pipe. */
function sourceOf(path: string, walk: Walk): Source | undefined {
  const { fs, path: host } = realSystem();
  const isInside = walk.above.length > 0;
  const followed = !isInside || fs.existsSync(path) ? fs.statSync(path) : undefined;
  const place = followed?.isDirectory() ? fs.realpathSync(path) : undefined;
  // A link to nothing stays a link, and so does one that would make the tree endless.
  const stats = followed && !(place && walk.above.includes(place)) ? followed : fs.lstatSync(path);
  const common = {
    mode: stats.mode & 0o7777,
    accessed: stats.atimeMs,
    modified: stats.mtimeMs,
    born: stats.birthtimeMs,
  };
  const later = <T>(read: () => T): (() => ReturnType<typeof attempt<T>>) => {
    const early = walk.lazy ? undefined : attempt(read);
    return () => early ?? attempt(read);
  };

  if (stats.isSymbolicLink()) return { ...common, kind: 'link', target: fs.readlinkSync(path), type: 'dir' };
  if (stats.isFile()) return { ...common, kind: 'file', size: stats.size, read: later(() => fs.readFileSync(path)) };
  if (place === undefined || (isInside && !walk.recursive)) return undefined;
  const inner = { ...walk, above: [...walk.above, place] };
  const list = later(() =>
    fs.readdirSync(path).flatMap((name) => {
      const source = sourceOf(host.join(path, name), inner);
      return source ? [[name, source] as const] : [];
    }),
  );
  return { ...common, kind: 'directory', list };
}
