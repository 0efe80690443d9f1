// Node's `import` for modules in memory: what its `resolve` and `load` hooks answer.
import { URL } from 'node:url';
import { realSystem } from '../../backends/host/real-system';
import type { Target } from '../target';
import { adjustMeta, declaredFormatOf, hasModuleSyntax, namesExportedBy } from './formats';
import { locate } from './locate';
import { ModuleSpace } from './module-space';
import { moduleAt, ownUrlOf, requestForUrl, urlOfPath, type ImportedModule } from './module-urls';
import { retire, usableUrl } from './node-dependents';
import { refuseAddon, requireStyle } from './node-require';
import { codedError, type Style } from './request';
import { lenientStyle, transpileForVitest } from './vitest-typescript';

/** What to resolve in place of a specifier. */
export interface Redirect {
  readonly specifier: string;
  readonly parentURL: string;
}

/** What to add to the context of the `load` hooks. With it, Node's own reads no file. */
export interface Loaded {
  readonly source: string;
  readonly format: string | undefined;
}

const TYPESCRIPT = /\.[cm]?tsx?$/;
const JAVASCRIPT = /\.[cm]?js$|[\\/][^.]*$/;
const USUAL_CONDITIONS = ['node', 'import', ...(process.features.require_module ? ['module-sync'] : [])];

export function resolveImport(
  current: Target | undefined,
  { specifier, parentURL }: Redirect,
  conditions: readonly string[] = USUAL_CONDITIONS,
): Redirect | undefined {
  const parent = moduleAt(parentURL);
  const target = parent?.space.target ?? current;
  const isLenient = parent?.isLenient ?? false;
  const style: Style = isLenient
    ? lenientStyle(conditions)
    : { verb: 'import', conditions, extensions: ['.js', '.json', '.node'], isExact: true };
  const request = requestForUrl(specifier, parentURL, style);
  if (!request) return undefined;
  const found = target && locate(target, request);
  if (found?.space) {
    if (!parent) retire(parentURL, specifier, found.space);
    return { specifier: ownUrlOf({ ...found, isLenient }, request.suffix), parentURL };
  }
  if (!found) {
    if (request.path === undefined) return undefined;
    const { href } = new URL(specifier, parentURL.startsWith('file:') ? parentURL : urlOfPath(parentURL));
    const space = target?.reach.follow.includes('modules') ? ModuleSpace.of(target) : undefined;
    const url = usableUrl(href, specifier, parentURL, space);
    return url === href ? undefined : { specifier: url, parentURL };
  }
  const isPath = realSystem().path.isAbsolute(found.specifier);
  return {
    specifier: isPath ? urlOfPath(found.specifier) + request.suffix : found.specifier,
    parentURL: urlOfPath(found.importer),
  };
}

/** @param hint The format that a `resolve` hook gave, which shows that a transpiler will take the module. */
export function loadImported(url: string, hint: string | null | undefined, hasAttributes: boolean): Loaded {
  const module = moduleAt(url);
  if (!module?.space.isOpen) throw codedError('ERR_MODULE_NOT_FOUND', `The file system of ${url} is gone.`);
  const { space, file, isLenient } = module;
  refuseAddon(file);
  const text = space.readSource(file);
  if (file.endsWith('.json')) {
    if (!isLenient || hasAttributes) return { source: text, format: 'json' };
    const names = Object.keys(Object(JSON.parse(text)) as object).filter((name) => name !== 'default');
    return { source: reexport(`JSON.parse(${JSON.stringify(text)})`, names), format: 'module' };
  }
  const isTypeScript = TYPESCRIPT.test(file);
  if (isLenient && isTypeScript) return { source: withMeta(module, transpileForVitest(text, file)), format: 'module' };
  const stripsTypes = isTypeScript && Boolean(process.features.typescript) && !file.endsWith('x');
  // Node then says that it does not know the extension.
  if (!JAVASCRIPT.test(file) && !stripsTypes && !hint) return { source: text, format: undefined };

  const declared = isLenient ? undefined : declaredFormatOf(module);
  if (declared ? declared === 'module' : file.endsWith('.mjs') || hasModuleSyntax(text))
    return { source: withMeta(module, text), format: stripsTypes ? 'module-typescript' : 'module' };
  const required = `createRequire(process.execPath)(${JSON.stringify(file)})`;
  const source = reexport(required, namesExportedBy(module, text, requireStyle()));
  return { source: `import { createRequire } from 'node:module'; ${source}`, format: 'module' };
}

/** An ES module that exports a value, and some of its members. */
function reexport(expression: string, names: readonly string[]): string {
  const members = names.map((name, index) => {
    const quoted = JSON.stringify(name);
    return `const member${index} = value?.[${quoted}]; export { member${index} as ${quoted} };`;
  });
  return [`const value = ${expression}; export default value;`, ...members].join('\n');
}

/** Gives `import.meta` the paths of the test's platform, and URLs without the name of the space. */
function withMeta({ space, file }: ImportedModule, source: string): string {
  const paths = JSON.stringify({ filename: file, dirname: space.layers.path.dirname(file) });
  return adjustMeta(
    source,
    String.raw`(meta) => {
      const { url, resolve } = meta;
      const plain = (each) => each.replace(/([?&])heapfs=\d+v?(&?)/, (_, before, after) => after && before);
      Object.assign(meta, ${paths}, { url: plain(url), resolve: (...args) => plain(resolve(...args)) });
    }`,
  );
}
