import { Module } from '../../../backends/host/built-ins';
import type vm from 'node:vm';
import { realSystem } from '../../../backends/host/real-system';
import { patch } from '../../patches';
import { fromProjectDrive, isProjectOnDrive, toProjectDrive, whenProjectIsOnDrive } from '../../project-paths';
import { JestModules, requireEsmError } from '../jest-modules';
import { cacheOnDrive, sourceOnDrive } from '../project-on-drive';
import { partsOf, type JestParts, type JestRuntime, type Method } from './jest-parts';
import { acceptingShownPaths, toLoadable, withLoadablePaths } from './loadable-paths';
import { loadingTarget, targetFor } from './loading-target';
import type { ResolveFilename } from './node-hooks';

type Call<Args extends unknown[], Result = unknown> = (...args: Args) => Result;
type RequireArgs = [importer: string, specifier: string, ...rest: unknown[]];

/** The name of the frames that these hooks add to a stack. They only pass a request on, and are not who made it. */
export const JEST_HOOK = 'heapfsModuleHook';
/** Tells Jest to give up loading a graph of ES modules at once, and to load them one by one. */
const LOAD_ASYNC = 'load-async';

/**
 * Lets the `require` and `import` of one test file find the modules in memory. The hooks end with its runtime.
 * @param runtimeFile The file of jest-runtime.
 */
export function hookJest(runtimeFile: string, requireActual: (specifier: string) => unknown): void {
  const runtime = findRuntime(runtimeFile, requireActual);
  const parts = runtime && partsOf(runtime);
  if (!parts) return;
  let instance: JestModules | undefined;
  const modules = (): JestModules => (instance ??= new JestModules(parts));
  hookRequire(runtime, parts, modules);
  hookImport(parts, modules);
  whenProjectIsOnDrive(() => moveJestToDrive(parts));
}

export function findRuntime(
  runtimeFile: string,
  requireActual: (specifier: string) => unknown,
): JestRuntime | undefined {
  const exports = realSystem().modules.Module.createRequire(runtimeFile)(runtimeFile) as { default?: Call<[]> };
  const prototype = exports.default?.prototype as { requireModule?: unknown } | undefined;
  if (!prototype?.requireModule) return undefined;
  const { requireModule } = prototype;
  const callers: JestRuntime[] = [];
  prototype.requireModule = function (this: JestRuntime) {
    callers.push(this);
  };
  try {
    requireActual('path');
  } finally {
    prototype.requireModule = requireModule;
  }
  return callers[0];
}

function wrap<Args extends unknown[], Result = unknown>(
  [holder, name]: Method,
  around: (original: Call<Args, Result>, ...args: Args) => Result,
): void {
  const original = (Reflect.get(holder, name) as Call<Args, Result>).bind(holder);
  const hook = (...args: Args): Result => around(original, ...args);
  for (const each of [hook, around]) Object.defineProperty(each, 'name', { value: JEST_HOOK });
  Reflect.set(holder, name, hook);
}

function hookRequire(runtime: JestRuntime, { methods }: JestParts, modules: () => JestModules): void {
  for (const name of ['requireModuleOrMock', 'requireActual']) {
    wrap<RequireArgs>([runtime, name], (original, importer, specifier) => {
      const target = targetFor(specifier, importer);
      if (!target) return original(importer, toLoadable(specifier));
      const found = modules().locateRequired(target, specifier, importer);
      const exports = found?.space
        ? modules().require(found, importer)
        : original(found?.importer ?? importer, found?.specifier ?? toLoadable(specifier));
      modules().noteRequired(target, specifier, importer, Boolean(found?.space));
      return exports;
    });
  }
  wrap<[]>([runtime, 'resetModules'], (original) => {
    const target = loadingTarget();
    if (target?.reach.follow.includes('modules')) modules().reset(target);
    return original();
  });
  wrap<[string, string, { paths?: unknown }?]>(methods.requireResolve, (original, importer, specifier, options) => {
    const target = targetFor(specifier, importer);
    const found = target && modules().locateRequired(target, specifier, importer, options?.paths);
    if (found?.space) return found.file;
    const file = original(
      found?.importer ?? importer,
      found?.specifier ?? toLoadable(specifier),
      withLoadablePaths(options),
    );
    return target ? toProjectDrive(file as string) : file;
  });
  wrap<unknown[], NodeJS.Require>(methods.makeRequire, (original, ...args) => {
    const require = original(...args);
    require.cache = withOwnModules(isProjectOnDrive() ? cacheOnDrive(require.cache) : require.cache, modules);
    return require;
  });

  // In the sandbox this is Jest's copy of the class. Packages such as resolve-from call it.
  wrap<Parameters<ResolveFilename>>([Module, '_resolveFilename'], (original, specifier, parent, isMain, options) => {
    const target = parent?.filename ? targetFor(specifier, parent.filename) : undefined;
    const found = target && modules().locateRequired(target, specifier, parent!.filename, options?.paths);
    if (!found) return original(toLoadable(specifier), parent, isMain, options);
    return found.space ? found.file : Module.createRequire(found.importer).resolve(found.specifier);
  });
  Module.createRequire = acceptingShownPaths(Module.createRequire);
}

function hookImport({ methods }: JestParts, modules: () => JestModules): void {
  const locate = (specifier: string, importer: string): ReturnType<JestModules['locateImported']> => {
    const target = targetFor(specifier, importer);
    return target && modules().locateImported(target, specifier, importer);
  };
  wrap<[string, string, vm.Context]>(methods.resolveImport, async (original, specifier, importer, context) => {
    const found = locate(specifier, importer);
    const module = await (found?.space
      ? modules().import(found, found.suffix, context)
      : original(found ? found.specifier + found.suffix : toLoadable(specifier), found?.importer ?? importer, context));
    const target = targetFor(specifier, importer);
    if (target) modules().noteImported(target, module, importer, Boolean(found?.space));
    return module;
  });
  if (methods.resolveImportAtOnce) {
    wrap<RequireArgs>(methods.resolveImportAtOnce, (original, importer, specifier, ...rest) => {
      const found = locate(specifier, importer);
      if (!found?.space)
        return original(found?.importer ?? importer, found?.specifier ?? toLoadable(specifier), ...rest);
      if (rest.includes('sync-required')) throw requireEsmError(importer);
      return LOAD_ASYNC;
    });
  }
  if (methods.importMetaResolve) {
    wrap<[string, string]>(methods.importMetaResolve, (original, importer, specifier) => {
      const target = targetFor(specifier, importer);
      return (target && modules().resolveToUrl(target, specifier, importer)) ?? original(importer, specifier);
    });
  }
}

function moveJestToDrive({ methods, resolver }: JestParts): void {
  type Args = [file: string, options?: { readonly isInternalModule?: boolean }];
  const shown = (code: string, ...[file, options]: Args): string =>
    options?.isInternalModule ? code : sourceOnDrive(code, file);
  wrap<Args, string>(methods.transform, (original, ...args) => shown(original(...args), ...args));
  wrap<Args, Promise<string>>(methods.transformAsync, async (original, ...args) =>
    shown(await original(...args), ...args),
  );
  // For `jest.mock(require.resolve(…))`.
  for (const name of ['getModuleID', 'getModuleIDAsync', 'resolveModule']) {
    patch<Call<unknown[]>>(
      resolver,
      name,
      (original) =>
        (...args) =>
          original.apply(
            resolver,
            args.map((each) => (typeof each === 'string' ? fromProjectDrive(each) : each)),
          ),
    );
  }
}

/** Jest ignores changes to its own entries. Those of the modules in memory can be changed. */
function withOwnModules(cache: NodeJS.Dict<NodeJS.Module>, modules: () => JestModules): NodeJS.Dict<NodeJS.Module> {
  const own = (): Map<unknown, NodeJS.Module> | undefined => {
    const target = loadingTarget();
    return target?.reach.follow.includes('modules') ? modules().cacheOf(target) : undefined;
  };
  return new Proxy(cache, {
    get: (_, key: string) => own()?.get(key) ?? cache[key],
    has: (_, key) => own()?.has(key) || key in cache,
    set: (_, key, module: NodeJS.Module) => Boolean(own()?.has(key) ? own()!.set(key, module) : true),
    deleteProperty(_, key) {
      if (own() && typeof key === 'string') modules().forget(loadingTarget()!, key);
      return true;
    },
    ownKeys: () => [...new Set([...Object.keys(cache), ...((own()?.keys() ?? []) as Iterable<string>)])],
  });
}
