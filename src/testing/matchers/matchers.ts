import type { Selector } from '../../engine/faults/selector';
import { FileSystem } from '../../engine/file-system/file-system';
import type { PortabilityOptions } from '../../engine/file-system/analysis/portability';
import type { Snapshot } from '../../engine/memory/snapshots/snapshot';
import type { Path } from '../../engine/nio/path';
import { toHaveChangedSince, type ExpectedChanges } from './change-matcher';
import { toHaveDirectory, toHaveFile, toHaveSymlink } from './entry-matchers';
import type { ExpectedContent } from './expected-content';
import { toHaveJsonFile } from './json-matcher';
import type { MatcherResult } from './matcher-context';
import { toBePortable } from './portability-matcher';
import { toHaveChangedOnlyIn, toHaveOperation, toHaveRead } from './trace-matchers';
import { toMatchTree, type ExpectedTree, type TreeMatchOptions } from './tree-matcher';

/**
 * The matchers for `expect(disk)` and `expect(trace)`. They ignore permissions and injected faults, and change nothing.
 * @throws `IllegalArgumentException` from any of them, also under `not`, if `expect` was given something else.
 */
export interface FileSystemMatchers<Result = void> {
  /**
   * There is a file, or a link to one, at `path`. Given `content`, the file has it.
   * @example
   * import { useFileSystem } from 'heapfs/jest';
   *
   * const disk = useFileSystem({ files: { 'log.txt': 'started' } });
   *
   * test('has a log', () => {
   *   expect(disk).toHaveFile('log.txt', /start/);
   * });
   */
  toHaveFile(path: string | Path, content?: ExpectedContent): Result;
  /**
   * There is a file of JSON at `path`. Given `value`, that is what it holds, compared as `toEqual` does.
   * @example
   * import { useFileSystem } from 'heapfs/jest';
   *
   * const disk = useFileSystem({ files: { 'app.json': '{"port":80}' } });
   *
   * test('has a port', () => {
   *   expect(disk).toHaveJsonFile('app.json', { port: 80 });
   * });
   */
  toHaveJsonFile(path: string | Path, value?: unknown): Result;
  /**
   * There is a directory, or a link to one, at `path`.
   * @example
   * import { useFileSystem } from 'heapfs/jest';
   *
   * const disk = useFileSystem({ files: { out: {} } });
   *
   * test('has a place for its output', () => {
   *   expect(disk).toHaveDirectory('out');
   * });
   */
  toHaveDirectory(path: string | Path): Result;
  /** There is a symbolic link at `path`. Given `target`, that is what the link holds. */
  toHaveSymlink(path: string | Path, target?: string | Path): Result;
  /**
   * The file system holds the entries of the tree and, unless `partial` is set, no others.
   * @example
   * import { useFileSystem } from 'heapfs/jest';
   *
   * const disk = useFileSystem({ files: { src: { 'a.ts': 'one', 'b.ts': 'two' } } });
   *
   * test('has its sources', () => {
   *   expect(disk).toMatchTree({ 'a.ts': 'one' }, { under: 'src', partial: true });
   * });
   */
  toMatchTree(tree: ExpectedTree, options?: TreeMatchOptions): Result;
  /** `checkPortability(options)` finds nothing. */
  toBePortable(options?: PortabilityOptions): Result;
  /**
   * Something differs from an earlier state. Given `changes`, exactly those do.
   * @example
   * import { useFileSystem } from 'heapfs/jest';
   *
   * const disk = useFileSystem({ files: { 'a.txt': 'text' } });
   *
   * test('adds one file', () => {
   *   const before = disk.snapshot();
   *   disk.fs.copyFileSync('a.txt', 'b.txt');
   *   expect(disk).toHaveChangedSince(before, { added: ['b.txt'] });
   * });
   */
  toHaveChangedSince(before: Snapshot | FileSystem, changes?: ExpectedChanges): Result;
  /** For a trace: it has an operation that the selector chooses, or exactly `times` of them. */
  toHaveOperation(selector: Selector, times?: number): Result;
  /**
   * For a trace: a matching file was opened for reading, or exactly `times` times.
   * @example
   * import { useFileSystem } from 'heapfs/jest';
   *
   * const disk = useFileSystem({ files: { 'a.txt': 'text' } });
   *
   * test('reads the file once', () => {
   *   const trace = disk.trace();
   *   disk.fs.readFileSync('a.txt');
   *   expect(trace).toHaveRead('*.txt', 1);
   * });
   */
  toHaveRead(path: NonNullable<Selector['path']>, times?: number): Result;
  /** For a trace: nothing was changed outside these directories. */
  toHaveChangedOnlyIn(...directories: (string | Path)[]): Result;
}

/** Written as a method, so that each matcher may name the types of its own arguments. */
type Matcher = { match(received: unknown, ...args: unknown[]): MatcherResult }['match'];

/** For `expect.extend`. The entries for Jest and Vitest add them by themselves. */
export const matchers: Record<keyof FileSystemMatchers, Matcher> = {
  toHaveFile,
  toHaveJsonFile,
  toHaveDirectory,
  toHaveSymlink,
  toMatchTree,
  toBePortable,
  toHaveChangedSince,
  toHaveOperation,
  toHaveRead,
  toHaveChangedOnlyIn,
};

/** For `expect.addSnapshotSerializer`: it prints a file system as its `toTree()`. */
export const snapshotSerializer = {
  test: (value: unknown): boolean => value instanceof FileSystem,
  serialize: (fileSystem: FileSystem, _options?: unknown, indentation = ''): string =>
    fileSystem.toTree().replaceAll('\n', `\n${indentation}`),
};
