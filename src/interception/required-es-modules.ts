// Before 22.15, Node calls no hook for the imports of an ES module that `require` loads. But `require` does pass each
// file's source through `_compile`. So these modules are required one by one, from the leaves up, with other specifiers.
import { fileURLToPath } from 'node:url';
import { Module } from '../backends/host/built-ins';
import { realSystem } from '../backends/host/real-system';
import { staticImportsOf } from './static-imports';

/** The step of `require` that runs a file's source. */
export type Compile = (this: unknown, source: string, file: string, format?: string) => unknown;

/** All that one module imports, however indirectly. */
interface Graph {
  /** Each comes after those that it imports. */
  readonly files: Set<string>;
  /** The sources that import a facade, as they should be. */
  readonly sources: Map<string, string>;
  hasCycle: boolean;
}

/** Wraps `compile` so that an ES module gets what the hook of `module.register` resolves its imports to. */
export function redirectRequiredEsModules(compile: Compile, facadeUrls: readonly string[]): Compile {
  /** The files whose imports are loaded, with their new source if they need one. */
  const prepared = new Map<string, string | undefined>();

  function explore(file: string, source: string, graph: Graph, ancestors: readonly string[]): void {
    const imports = staticImportsOf(source);
    const resolve = imports.length > 0 ? resolverFor(file, compile) : undefined;
    let redirected = source;
    for (const { specifier, start, end } of imports) {
      const url = resolve?.(specifier) ?? '';
      if (facadeUrls.includes(url)) {
        const shift = redirected.length - source.length;
        redirected = `${redirected.slice(0, start + shift)}"${url}"${source.slice(end)}`;
      }
      const child = /^file:.*\.[cm]?js$/.test(url) ? fileURLToPath(url) : undefined;
      if (child === undefined || graph.files.has(child) || prepared.has(child)) continue;
      const { fs } = realSystem();
      if (child === file || ancestors.includes(child)) graph.hasCycle = true;
      else if (fs.existsSync(child)) explore(child, fs.readFileSync(child, 'utf8'), graph, [...ancestors, file]);
    }
    graph.files.add(file);
    if (redirected !== source) graph.sources.set(file, redirected);
  }

  function prepare(file: string, source: string): void {
    const graph: Graph = { files: new Set(), sources: new Map(), hasCycle: false };
    explore(file, source, graph, []);
    // A cycle cannot be loaded from the leaves up. Its modules get the real ones, where the second line waits.
    if (graph.hasCycle || graph.sources.size === 0) return;
    const load = Module.createRequire(file);
    for (const each of graph.files) {
      prepared.set(each, graph.sources.get(each));
      if (each !== file) load(each);
    }
  }

  return function (source, file, format) {
    if (format !== 'commonjs' && !prepared.has(file)) prepare(file, source);
    return compile.call(this, prepared.get(file) ?? source, file, format);
  };
}

/** The `import.meta.resolve` of a module beside `file`. Unlike the imports themselves, it goes through the hooks. */
function resolverFor(file: string, compile: Compile): (specifier: string) => string | undefined {
  const module = new Module(`${file}.resolver.mjs`);
  compile.call(module, 'export const { resolve } = import.meta;', module.id, 'module');
  const { resolve } = module.exports as { resolve: (specifier: string) => string };
  return (specifier) => {
    try {
      return resolve(specifier);
    } catch {
      // Node reports it as it links the module.
      return undefined;
    }
  };
}
