import { realSystem } from '../../backends/host/real-system';
import { installFacades, type Facades, type SetupOptions } from '../../interception/facades';
import { addProject } from '../../interception/project-paths';
import { hasGracefulFs, markInstalled } from '../fixture/setup';
import type { JestRunner } from './jest-runner';

/** The parts of the `jest` object that heapfs uses. */
export interface JestMocks {
  doMock(name: string, factory: () => unknown): unknown;
  unstable_mockModule(name: string, factory: () => unknown): unknown;
}

/** Jest's module registry, as `require.cache` shows it. */
export type LoadedModules = Readonly<Record<string, { exports: unknown } | undefined>>;

export interface JestFile {
  readonly jest: JestMocks;
  readonly loaded: LoadedModules;
  /** Jest's `require`, which gives what the code under test gets. */
  readonly load: (specifier: string) => unknown;
  /** The test file. */
  readonly path: string | undefined;
}

/** A call of `jest.mock` without a factory, with the name of a built-in module. */
const AUTOMATIC_MOCK = /^[^/\n]*\bjest\s*\.(?:mock|doMock)\(\s*['"`](?:node:)?([\w/]+)['"`]\s*\)/gm;

/** Hands out the facades as Jest's mocks. Jest's own modules never get mocks, so they keep the real disk. */
export function interceptInJest(
  runner: JestRunner,
  { jest, loaded, load, path }: JestFile,
  options: SetupOptions,
): void {
  const real = realSystem();
  const isTooLate = hasGracefulFs(loaded);
  const facades = installFacades({ ...options, isInSandbox: true });
  markInstalled(runner, options.configuration);
  if (path !== undefined) addProject(real.path.dirname(path));

  // Jest would answer the file's own `jest.mock('fs')` with the factory given here, and not with the mock it asks for.
  const source = path === undefined ? '' : real.fs.readFileSync(path, 'utf8');
  const mocked = new Set([...source.matchAll(AUTOMATIC_MOCK)].map(([, name]) => name));
  for (const [name, facade] of facades) {
    if (mocked.has(name)) continue;
    for (const specifier of [name, `node:${name}`]) {
      jest.doMock(specifier, () => facade);
      jest.unstable_mockModule(specifier, () => ({ ...facade, default: facade }));
    }
  }
  runner.obstacle = () => (isTooLate ? LOADED_TOO_LATE : replacedModule(load, facades));
}

const LOADED_TOO_LATE =
  'graceful-fs, which fs-extra uses, was loaded before the setup entry. Put the entry first in setupFilesAfterEnv, ' +
  'and move there whatever in setupFiles loads graceful-fs.';

function replacedModule(load: JestFile['load'], facades: Facades): string | undefined {
  for (const name of ['fs', 'fs/promises']) {
    const own = facades.get(name) as Record<string, unknown>;
    for (const specifier of [name, `node:${name}`]) {
      const given = load(specifier) as Record<string, unknown> | undefined;
      if (given === own || given?.mkdtemp === own.mkdtemp) continue;
      return `jest.mock('${specifier}') replaces it, or jest.unmock does. Remove that, and use jest.spyOn(fs, …) for single functions.`;
    }
  }
  return undefined;
}

/** Keeps the modules under `directory` through `jest.resetModules()`, so that all code shares one `Path` and one state. */
export function keepModules({ jest, loaded }: JestFile, directory: string): void {
  for (const file of Object.keys(loaded)) {
    const module = loaded[file];
    if (module && file.startsWith(directory + realSystem().path.sep)) jest.doMock(file, () => module.exports);
  }
}
