import { markDependents, resolveForVitest } from '../vitest-import';
import { loadingTarget, targetFor } from './loading-target';
import { OWN_URL } from './own-url';

interface Evaluated {
  readonly evaluated?: boolean;
}

/** Vitest's record of the real modules, by id. */
export interface Registry {
  get(id: string): Evaluated | undefined;
  forget(id: string, module: Evaluated): void;
}

/** The parts of Vite's module runner that Vitest 4 and later load modules with. */
interface ModuleRunner {
  readonly evaluator: { runExternalModule(url: string): Promise<unknown> };
  readonly evaluatedModules: {
    getModuleById(id: string): Evaluated | undefined;
    invalidateModule(module: Evaluated): void;
  };
  cachedModule: (specifier: string, importer?: string) => Promise<object>;
  cachedRequest: (specifier: string, module: { id: string }, stack?: string[], ...rest: unknown[]) => Promise<unknown>;
}

/** Those of vite-node, in Vitest 3. */
interface Executor {
  resolveUrl: (specifier: string, importer?: string) => Promise<[id: string, file: string]>;
  readonly moduleCache: Map<string, Evaluated>;
  dependencyRequest: (id: string, file: string, stack: string[]) => Promise<unknown>;
  interopedImport(url: string): Promise<unknown>;
}

interface VitestGlobals {
  readonly __vitest_mocker__?: { readonly moduleRunner?: ModuleRunner; readonly executor?: Executor };
  readonly __vitest_worker__?: { readonly config: { readonly root: string } };
}

const hooked = new WeakSet<object>();

/** Lets the `import` of the files that Vitest compiles find the modules in memory. */
export function hookVitest(): void {
  const { moduleRunner, executor } = (globalThis as VitestGlobals).__vitest_mocker__ ?? {};
  // Without either, it uses Node's own `import`.
  const loader = moduleRunner ?? executor;
  if (!loader || hooked.has(loader)) return;
  hooked.add(loader);
  if (moduleRunner?.cachedModule) hookModuleRunner(moduleRunner);
  else if (executor) hookExecutor(executor);
}

function hookModuleRunner(runner: ModuleRunner): void {
  const { cachedModule, cachedRequest } = runner;
  runner.cachedModule = async (specifier, importer) => {
    const id = resolve(specifier, importer);
    return OWN_URL.test(id) ? { id, url: id, importers: new Set() } : cachedModule.call(runner, id, importer);
  };
  const registry: Registry = {
    get: (id) => runner.evaluatedModules.getModuleById(id),
    forget: (_, module) => runner.evaluatedModules.invalidateModule(module),
  };
  runner.cachedRequest = (specifier, module, stack, ...rest) => {
    noteImport(registry, module.id, stack);
    if (OWN_URL.test(module.id)) return runner.evaluator.runExternalModule(module.id);
    return cachedRequest.call(runner, specifier, module, stack, ...rest);
  };
}

function hookExecutor(executor: Executor): void {
  const { resolveUrl, dependencyRequest } = executor;
  executor.resolveUrl = async (specifier, importer) => {
    const id = resolve(specifier, importer);
    return OWN_URL.test(id) ? [id, id] : resolveUrl.call(executor, id, importer);
  };
  const registry: Registry = {
    get: (id) => (executor.moduleCache.has(id) ? executor.moduleCache.get(id) : undefined),
    forget: (id) => void executor.moduleCache.delete(id),
  };
  executor.dependencyRequest = (id, file, stack) => {
    noteImport(registry, file, stack);
    return OWN_URL.test(id) ? executor.interopedImport(id) : dependencyRequest.call(executor, id, file, stack);
  };
}

function noteImport(registry: Registry, id: string, stack: readonly string[] = []): void {
  const target = loadingTarget();
  if (target?.reach.follow.includes('modules')) markDependents(target, registry, id, stack);
}

function resolve(specifier: string, importer: string | undefined): string {
  const target = importer === undefined ? undefined : targetFor(specifier, importer);
  const root = (globalThis as VitestGlobals).__vitest_worker__?.config.root;
  return target && root !== undefined ? resolveForVitest(target, specifier, importer!, root) : specifier;
}
