import { resolveForVitest } from '../vitest-import';
import { targetFor } from './loading-target';
import { OWN_URL } from './own-url';

/** The parts of Vite's module runner that Vitest 4 and later load modules with. */
interface ModuleRunner {
  readonly evaluator: { runExternalModule(url: string): Promise<unknown> };
  cachedModule: (specifier: string, importer?: string) => Promise<object>;
  cachedRequest: (specifier: string, module: { id: string }, ...rest: unknown[]) => Promise<unknown>;
}

/** Those of vite-node, in Vitest 3. */
interface Executor {
  resolveUrl: (specifier: string, importer?: string) => Promise<[id: string, file: string]>;
  dependencyRequest: (id: string, ...rest: unknown[]) => Promise<unknown>;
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
  runner.cachedRequest = (specifier, module, ...rest) =>
    OWN_URL.test(module.id)
      ? runner.evaluator.runExternalModule(module.id)
      : cachedRequest.call(runner, specifier, module, ...rest);
}

function hookExecutor(executor: Executor): void {
  const { resolveUrl, dependencyRequest } = executor;
  executor.resolveUrl = async (specifier, importer) => {
    const id = resolve(specifier, importer);
    return OWN_URL.test(id) ? [id, id] : resolveUrl.call(executor, id, importer);
  };
  executor.dependencyRequest = (id, ...rest) =>
    OWN_URL.test(id) ? executor.interopedImport(id) : dependencyRequest.call(executor, id, ...rest);
}

function resolve(specifier: string, importer: string | undefined): string {
  const target = importer === undefined ? undefined : targetFor(specifier, importer);
  const root = (globalThis as VitestGlobals).__vitest_worker__?.config.root;
  return target && root !== undefined ? resolveForVitest(target, specifier, importer!, root) : specifier;
}
