import { realSystem } from '../../../backends/host/real-system';
import { whenProjectIsOnDrive } from '../../project-paths';
import { metaOnDrive } from '../project-on-drive';
import { markDependents, resolveForVitest } from '../vitest-import';
import { toLoadable } from './loadable-paths';
import { loadingTarget, targetFor } from './loading-target';
import { OWN_URL } from './own-url';

/** The variables of a module that Vitest has compiled. */
interface ModuleContext {
  readonly __vite_ssr_import_meta__: { readonly filename: string };
  __dirname?: string;
}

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
  readonly evaluator: {
    runExternalModule(url: string): Promise<unknown>;
    runInlinedModule: (context: ModuleContext, ...rest: unknown[]) => Promise<unknown>;
  };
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
  prepareContext: (context: ModuleContext) => ModuleContext;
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
  const { cachedModule, cachedRequest, evaluator } = runner;
  whenProjectIsOnDrive(() => {
    const { runInlinedModule } = evaluator;
    evaluator.runInlinedModule = (context, ...rest) => runInlinedModule.call(evaluator, onDrive(context), ...rest);
  });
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
  const { resolveUrl, dependencyRequest, prepareContext } = executor;
  whenProjectIsOnDrive(() => {
    executor.prepareContext = (context) => onDrive(prepareContext.call(executor, context));
  });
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
  const id = target && root !== undefined ? resolveForVitest(target, specifier, importer!, root) : specifier;
  const loadable = OWN_URL.test(id) ? id : toLoadable(id);
  // Vite spells a path in the project from its root, with a leading slash.
  return loadable !== id && realSystem().fs.existsSync(`${root}${id}`) ? id : loadable;
}

function onDrive(context: ModuleContext): ModuleContext {
  const meta = metaOnDrive(context.__vite_ssr_import_meta__.filename);
  Object.assign(context.__vite_ssr_import_meta__, meta);
  // Vitest 3 has it apart. It also names the script by `__filename`, which must therefore stay.
  if (meta && '__dirname' in context) context.__dirname = meta.dirname;
  return context;
}
