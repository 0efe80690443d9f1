import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { realSystem } from '../backends/host/real-system';
import { onHost } from '../backends/host/on-host';
import { facadeFor, type Facades } from './facades';
import { redirect, type Redirection } from './import-redirection';
import { redirectRequiredEsModules, type Compile } from './required-es-modules';

/** The two steps of `require` that every transpiler hooks into as well. */
interface CommonJsLoader {
  _load: (this: unknown, request: string, parent?: { filename?: string | null } | null, ...rest: unknown[]) => unknown;
  prototype: { _compile: Compile };
}

type Report = (obstacle: string) => void;

/** Where the generated ES modules find the facades. */
const BRIDGE = 'heapfs.facades';

let isInstalled = false;

/**
 * Makes Node's own `require` and `import` hand out the facades. Modules that are loaded already keep the real ones.
 * @param home The directory of the entries.
 * @param exempt Matches the paths and URLs of the modules that keep the real ones, even if they load later.
 */
export function redirectNodeLoader(facades: Facades, home: string, report: Report, exempt?: RegExp): void {
  if (isInstalled) return;
  isInstalled = true;
  const { path } = realSystem();
  redirectRequire(facades, (parent) => parent.startsWith(path.dirname(home) + path.sep) || !!exempt?.test(parent));
  redirectImport(
    { targets: generateModules(facades), exempt },
    path.join(home, 'node-test', 'resolve-hook.js'),
    report,
  );
  // For `import { cwd } from 'node:process'`.
  Module.syncBuiltinESMExports();
}

function redirectRequire(facades: Facades, isExempt: (parent: string) => boolean): void {
  const loader = Module as unknown as CommonJsLoader;
  const load = loader._load;
  const compile = loader.prototype._compile;
  loader._load = function (request, parent, ...rest) {
    const facade = facadeFor(facades, request);
    if (facade && !isExempt(parent?.filename ?? '')) return facade;
    return onHost(true, () => load.call(this, request, parent, ...rest));
  };
  // Up to here a transpiler reads the source from the real disk. From here on the module's own code runs.
  loader.prototype._compile = function (...args) {
    return onHost(false, () => compile.apply(this, args));
  };
}

function redirectImport(redirection: Redirection, hookFile: string, report: Report): void {
  if (typeof Module.registerHooks !== 'function') {
    Module.register(pathToFileURL(hookFile), { data: redirection });
    const { prototype } = Module as unknown as CommonJsLoader;
    if (process.features.require_module)
      prototype._compile = redirectRequiredEsModules(prototype._compile, Object.values(redirection.targets), report);
    return;
  }
  Module.registerHooks({
    resolve(specifier, context, next) {
      const isImport = [...(context.conditions ?? [])].includes('import');
      const url = isImport ? redirect(redirection, specifier, context.parentURL) : undefined;
      return url === undefined ? next(specifier, context) : { url, format: 'module', shortCircuit: true };
    },
  });
}

/**
 * An ES module for each facade, as a `data:` URL. Like Node's, their exports follow `syncBuiltinESMExports()`. In the
 * thread of Node's module hooks, where a loader such as tsx imports them too, they are the real modules.
 */
function generateModules(facades: Facades): Record<string, string> {
  const updates: (() => void)[] = [];
  Object.defineProperty(globalThis, Symbol.for(BRIDGE), { value: { facades, updates } });
  const synchronize = Module.syncBuiltinESMExports;
  Module.syncBuiltinESMExports = () => {
    synchronize();
    for (const update of updates) update();
  };

  const toUrl = (name: string, facade: object): string => {
    const names = Object.keys(facade).filter((key) => /^\w+$/.test(key) && key !== 'default');
    const source = `
      import { createRequire as $createRequire } from 'node:module';
      const $bridge = globalThis[Symbol.for('${BRIDGE}')];
      const $facade = $bridge?.facades.get('${name}') ?? $createRequire(process.execPath)('node:${name}');
      const $update = () => ({ ${names.join()} } = $facade);
      export default $facade;
      export let ${names.join()};
      $bridge?.updates.push($update);
      $update();`;
    return `data:text/javascript,${encodeURIComponent(source)}`;
  };
  return Object.fromEntries([...facades].map(([name, facade]) => [name, toUrl(name, facade)]));
}
