import { quote } from '../../engine/errors/illegal-argument';
import type { FileSystem } from '../../engine/file-system/file-system';
import { realSystem } from '../../backends/host/real-system';
import { inspectionOf } from './inspection';

const REMEMBERED = 64;
const LISTED_LIMIT = 5;
const CHANGES_REMEMBERED = 4096;

/** The last paths that any test changed through `node:fs`, as it spelt them. */
const changed: string[] = [];
let changeCount = 0;

/** Whether a test has changed this path, one inside it, or a directory that it is in. */
export function wasChangedByATest(path: string): boolean {
  const isInside = (inner: string, outer: string): boolean =>
    inner.startsWith(outer) && /^[\\/]?$/.test(inner.charAt(outer.length));
  return changed.some((each) => each !== '' && (isInside(path, each) || isInside(each, path)));
}

/** The last paths that a test gave to `node:fs`. Remembering them costs one store for each call. */
export class RecentPaths {
  readonly #paths: string[] = [];
  #count = 0;

  add(path: string, isChanged: boolean): void {
    if (isChanged) changed[changeCount++ % CHANGES_REMEMBERED] = path;
    this.#paths[this.#count++ % REMEMBERED] = path;
  }

  /** Tells of those that the real disk has and `fileSystem` lacks. */
  hints(fileSystem: FileSystem): string[] {
    if (this.#count === 0 || !fileSystem.isOpen()) return [];
    const real = realSystem();
    const { fs } = inspectionOf(fileSystem);
    const missed = [...new Set(this.#paths)]
      .filter((path) => path !== '' && !fs.existsSync(path))
      .map((path) => ({ path, realPath: real.path.resolve(real.cwd(), path) }))
      .filter(({ realPath }) => real.fs.existsSync(realPath))
      .slice(-LISTED_LIMIT);
    const last = missed.at(-1);
    if (last === undefined) return [];
    const mount = last.path === last.realPath ? quote(last.path) : `{ ${quote(last.path)}: ${quote(last.realPath)} }`;
    const lines = [
      'The test asked for what is on the real disk, but not in its file system:',
      ...missed.map(({ path }) => `  ${path}`),
      `To let the test see a real file or directory: useFileSystem({ mount: ${mount} })`,
    ];
    return [lines.join('\n')];
  }
}
