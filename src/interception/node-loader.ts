import { pathToFileURL } from 'node:url';
import { Module } from '../backends/host/built-ins';
import { onHost } from '../backends/host/on-host';
import { nodeRequire, realSystem } from '../backends/host/real-system';
import { isOwnFile, TOOL_FILE } from './callers';
import { announceRequest, FACADE_NAMES, facadeFor, facadeNameOf } from './facades';
import type { Redirection } from './import-redirection';
import { hookRequire, hookThreadedImport, resolveInMemory } from './modules/hooks/node-hooks';
import { redirectRequiredEsModules, type Compile } from './required-es-modules';

/** The two steps of `require` that every transpiler hooks into as well. */
export interface CommonJsLoader {
  _load: (this: unknown, request: string, parent?: { filename?: string | null } | null, ...rest: unknown[]) => unknown;
  prototype: { _compile: Compile };
}

/** Where the generated ES modules find the facades. */
const BRIDGE = 'heapfs.facades';
const PACKAGE_FILE = /[\\/]node_modules[\\/].*(?<!\.node)$/;

const loader = Module as unknown as CommonJsLoader;

/**
 * Makes Node's own `require` and `import` hand out the facades. Tools, and modules that are loaded already, keep the
 * real ones.
 * @param home The directory of the entries.
 */
export function redirectNodeLoader(home: string): void {
  const load = loader._load;
  loader._load = function (request, parent, ...rest) {
    const name = facadeNameOf(request);
    const file = parent?.filename ?? '';
    if (name === undefined) announceRequest(request);
    else if (!isOwnFile(file) && !TOOL_FILE.test(file)) return facadeFor(name);
    return load.call(this, request, parent, ...rest);
  };
  hookRequire();
  bridgeFacades();
  if (typeof Module.registerHooks === 'function') redirectImport();
  else redirectThreadedImport(home);
}

/** Lets `require` and the transpilers behind it read from the real disk, up to where the module's own code runs. */
export function loadOnHost(): void {
  const load = loader._load;
  const compile = loader.prototype._compile;
  loader._load = function (...args) {
    return onHost(true, () => load.apply(this, args));
  };
  loader.prototype._compile = function (...args) {
    return onHost(false, () => compile.apply(this, args));
  };
}

/**
 * A tool that loads first, as nyc and Mocha do, brings packages such as graceful-fs, which keep the real functions. The
 * tool goes on with those, and a test that asks for the same package gets it anew. What the project's own files have
 * loaded stays, since they may have set it up.
 */
export function forgetPackagesOfTools(): void {
  const { cache } = nodeRequire();
  // A module that a tool has made by hand, as under nyc, may have no file.
  const hasFile = (module?: NodeJS.Module): module is NodeJS.Module => typeof module?.filename === 'string';
  const modules = Object.values(cache).filter(hasFile);
  const isTool = ({ filename }: NodeJS.Module): boolean => TOOL_FILE.test(filename) || isOwnFile(filename);
  const reachedFrom = (roots: NodeJS.Module[]): Set<NodeJS.Module> => {
    const reached = new Set(roots);
    for (const { children = [] } of reached)
      for (const child of children) if (hasFile(child) && !isTool(child)) reached.add(child);
    return reached;
  };
  const ofProject = reachedFrom(
    modules.filter((module) => !isTool(module) && !/[\\/]node_modules[\\/]/.test(module.filename)),
  );
  for (const module of reachedFrom(modules.filter(({ filename }) => TOOL_FILE.test(filename)))) {
    if (!isTool(module) && !ofProject.has(module) && PACKAGE_FILE.test(module.filename)) delete cache[module.filename];
  }
}

function redirectImport(): void {
  const urls: Record<string, string> = {};
  Module.registerHooks({
    resolve(specifier, context, next) {
      if (![...(context.conditions ?? [])].includes('import')) return next(specifier, context);
      announceRequest(specifier);
      const name = facadeNameOf(specifier);
      if (name === undefined || TOOL_FILE.test(context.parentURL ?? ''))
        return resolveInMemory(specifier, context, next);
      return { url: (urls[name] ??= moduleUrlOf(name)), format: 'module', shortCircuit: true };
    },
  });
}

/** Before Node 22.15, hooks run in another thread, and must be told everything at the start. */
function redirectThreadedImport(home: string): void {
  if (typeof Module.register !== 'function') {
    throw new Error(`heapfs needs Node 20.7 or later, for its module hooks. This is Node ${process.versions.node}.`);
  }
  const targets = Object.fromEntries(FACADE_NAMES.map((name) => [name, moduleUrlOf(name)]));
  const data: Redirection = { targets, exempt: TOOL_FILE };
  Module.register(pathToFileURL(realSystem().path.join(home, 'node-test', 'resolve-hook.mjs')), { data });
  hookThreadedImport();
  if (!process.features.require_module) return;
  loader.prototype._compile = redirectRequiredEsModules(loader.prototype._compile, Object.values(targets));
}

/** Lets the generated modules find the facades. Like Node's, their exports follow `syncBuiltinESMExports()`. */
function bridgeFacades(): void {
  const updates: (() => void)[] = [];
  Object.defineProperty(globalThis, Symbol.for(BRIDGE), { value: { facadeFor, updates } });
  const synchronize = Module.syncBuiltinESMExports;
  Module.syncBuiltinESMExports = () => {
    synchronize();
    for (const update of updates) update();
  };
  synchronize();
}

/**
 * An ES module for a facade, as a `data:` URL. In the thread of Node's module hooks, where a loader such as tsx imports
 * it too, it is the real module.
 */
function moduleUrlOf(name: string): string {
  const real = Module.createRequire(__filename)(name) as object;
  const names = Object.keys(real).filter((key) => /^\w+$/.test(key) && key !== 'default');
  const source = `
    import { createRequire as $createRequire } from 'node:module';
    const $bridge = globalThis[Symbol.for('${BRIDGE}')];
    const $facade = $bridge?.facadeFor('${name}') ?? $createRequire(process.execPath)('node:${name}');
    const $update = () => ({ ${names.join()} } = $facade);
    export default $facade;
    export let ${names.join()};
    $bridge?.updates.push($update);
    $update();`;
  return `data:text/javascript,${encodeURIComponent(source)}`;
}
