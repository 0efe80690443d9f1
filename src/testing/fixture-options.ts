import { Configuration } from '../config/configuration';
import { illegalArgument, requireBoolean, requireOptions } from '../errors/illegal-argument';
import { isTree, type FileTree } from '../file-system/file-tree';

/** How a test's file system is set up. What is left out is as in the enclosing `useFileSystem()`, if there is one. */
export interface FixtureOptions {
  /** By default the preset that the setup entry names, or else the one for the host. */
  readonly configuration?: Configuration;
  /** What each test starts with. The tree is built once. */
  readonly files?: FileTree;
  /**
   * Real files or directories to show, read lazily and never changed. A list shows each at its real path, and an
   * object maps a path in memory to a real one.
   */
  readonly mount?: string | readonly string[] | Readonly<Record<string, string>>;
  /** Whether `node:fs` reaches the file system too, which needs the setup entry. True by default. */
  readonly intercept?: boolean;
  /** Whether a test fails if it leaves a descriptor or a watcher open. False by default. */
  readonly failOnLeaks?: boolean;
  /** Whether a test that fails also prints its last operations on the file system. False by default. */
  readonly trace?: boolean;
}

const SWITCHES = ['intercept', 'failOnLeaks', 'trace'] as const;

/** @internal */
export function checkFixtureOptions(caller: string, options: FixtureOptions): void {
  requireOptions(caller, options, ['configuration', 'files', 'mount', ...SWITCHES]);
  const { configuration, mount } = options;
  if (configuration !== undefined && !(configuration instanceof Configuration)) {
    const allowed = 'a Configuration, such as Configuration.unix() or the result of a builder’s build()';
    throw illegalArgument(`${caller}: configuration`, allowed, configuration);
  }
  if (mount !== undefined && !isMount(mount)) {
    throw illegalArgument(`${caller}: mount`, 'a real path, a list of them, or an object of them by path', mount);
  }
  for (const name of SWITCHES) if (options[name] !== undefined) requireBoolean(`${caller}: ${name}`, options[name]);
}

function isMount(value: unknown): boolean {
  const paths: unknown[] = Array.isArray(value) || isTree(value) ? Object.values(value) : [value];
  return paths.every((path) => typeof path === 'string' && path !== '');
}
