// Node's `require` for modules in memory. They pass through `require.extensions`, so a transpiler takes them too.
import { onHost } from '../../backends/host/on-host';
import { realSystem } from '../../backends/host/real-system';
import { takers, type Target } from '../target';
import { declaredFormatOf, hasModuleSyntax, withPaths } from './formats';
import { toLoadable } from './hooks/loadable-paths';
import { locate, type OwnModule, type RealModule } from './locate';
import { ModuleSpace } from './module-space';
import { ownUrlOf } from './module-urls';
import { addToRequireCache, cachedModule, countUses, removeFromRequireCache } from './node-require-cache';
import { codedError, type Style } from './request';

/** A module of Node's loader, with the steps that transpilers hook into. */
export interface NodeModule extends NodeJS.Module {
  load(file: string): void;
  _compile(source: string, file: string, format?: string): unknown;
}

interface NodeModules {
  new (id: string, parent?: unknown): NodeModule;
  readonly _extensions: object;
  readonly _cache: Record<string, NodeJS.Module | undefined>;
  _nodeModulePaths(directory: string): string[];
}

const Module = realSystem().modules.Module as unknown as NodeModules;
let shimCount = 0;

export function requireStyle(): Style {
  const conditions = ['node', 'require', ...(process.features.require_module ? ['module-sync'] : [])];
  return { verb: 'require', conditions, extensions: Object.keys(Module._extensions) };
}

/** @param directories The option `paths` of `require.resolve`. */
export function locateRequired(
  target: Target,
  specifier: string,
  importer: string,
  style: Style = requireStyle(),
  directories?: unknown,
): OwnModule | RealModule | undefined {
  if (!Array.isArray(directories)) return locate(target, { specifier, importer, style });
  const { path } = target.fileSystem;
  for (const [index, directory] of directories.entries()) {
    try {
      const found = locate(target, { specifier, importer: path.resolve(String(directory), 'index.js'), style });
      if (found?.space || (found && found.specifier !== specifier)) return found;
    } catch (error) {
      if (index === directories.length - 1) throw error;
    }
  }
  return undefined;
}

/** A parent for Node's loader, as if the module at that real path were asking. */
export function parentAt(file: string): NodeJS.Module {
  const paths = Module._nodeModulePaths(realSystem().path.dirname(file));
  return Object.assign(new Module(file), { filename: file, paths });
}

/** @param load Node's own. */
export function requireFor(
  target: Target,
  specifier: string,
  parent: NodeJS.Module,
  load: (specifier: string, parent: NodeJS.Module) => unknown,
): unknown {
  const { filename } = parent;
  const found = locateRequired(target, specifier, filename);
  const uses = countUses();
  const exports = found?.space
    ? requireOwn(found, parent)
    : load(
        found?.specifier ?? toLoadable(specifier),
        found && found.importer !== filename ? parentAt(found.importer) : parent,
      );
  // A real module that took one from memory as it loaded holds this test's content.
  if (countUses() !== uses && !parent.loaded && Module._cache[filename] === parent)
    addToRequireCache({ space: ModuleSpace.of(target), file: filename }, parent);
  return exports;
}

function requireOwn(own: OwnModule, parent: NodeJS.Module): unknown {
  const { space, file } = own;
  // What a process has loaded stays loaded, whatever then happens to the file.
  const cached = cachedModule(own) ?? (space.target === takers.process ? Module._cache[file] : undefined);
  if (cached) return cached.exports;
  refuseAddon(file);
  const source = space.readSource(file);
  const module = new Module(file, parent);
  module.path = space.layers.path.dirname(file);
  module._compile = (code, _, format) => compile(own, module, { code, isTranspiled: code !== source }, format);
  addToRequireCache(own, module);
  try {
    serving(file, source, () => module.load(file));
  } catch (error) {
    removeFromRequireCache(own);
    throw error;
  }
  return module.exports;
}

export function refuseAddon(file: string): void {
  if (!file.endsWith('.node')) return;
  throw codedError('ERR_DLOPEN_FAILED', `heapfs cannot load ${file} from memory: a native addon needs a real file.`);
}

/** Node's handlers and those of transpilers read the file with the real `fs`. This answers the first such read. */
function serving(file: string, source: string, action: () => void): void {
  const { fs } = realSystem().modules;
  const read = fs.readFileSync as (...args: unknown[]) => unknown;
  const restore = (): void => {
    if (fs.readFileSync === serve) Reflect.set(fs, 'readFileSync', read);
  };
  const serve = (...args: unknown[]): unknown => (args[0] === file ? (restore(), source) : read(...args));
  Reflect.set(fs, 'readFileSync', serve);
  try {
    onHost(true, action);
  } finally {
    restore();
  }
}

function compile(
  own: OwnModule,
  module: NodeModule,
  { code, isTranspiled }: { readonly code: string; readonly isTranspiled: boolean },
  format: string | undefined,
): unknown {
  // Node has taken the format from the real disk's package.json.
  const declared = isTranspiled ? undefined : declaredFormatOf(own);
  if (declared ? declared === 'module' : hasModuleSyntax(code)) return (module.exports = requireEsModule(own));
  const { path } = own.space.layers;
  const source = path.sep === realSystem().path.sep ? code : withPaths(code, own.file, path.dirname(own.file));
  const asCommonJs = format?.endsWith('typescript') ? 'commonjs-typescript' : 'commonjs';
  return (Object.getPrototypeOf(module) as NodeModule)._compile.call(module, source, own.file, asCommonJs);
}

/** Node would keep it by its path, for later tests too. So a module with a new name each time imports it by its URL. */
function requireEsModule(own: OwnModule): unknown {
  if (!process.features.require_module || !('registerHooks' in Module)) {
    throw codedError(
      'ERR_REQUIRE_ESM',
      `require() of ES Module ${own.file} not supported: before Node 22.15, heapfs can load an ES module from ` +
        'memory only for import().',
    );
  }
  const url = JSON.stringify(ownUrlOf({ ...own, isLenient: false }));
  const run = (source: string): Record<string, unknown> => {
    const shim = new Module(`${own.space.layers.toHost(own.file)}.${++shimCount}.mjs`);
    shim._compile(source, shim.id, 'module');
    return shim.exports as Record<string, unknown>;
  };
  const namespace = run(`export * as namespace from ${url};`).namespace as Record<string, unknown>;
  if ('module.exports' in namespace) return namespace['module.exports'];
  // For one with a default export, Node adds `__esModule`.
  return 'default' in namespace ? run(`export * from ${url}; export { default } from ${url};`) : namespace;
}
