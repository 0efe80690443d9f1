import type * as Lexer from 'es-module-lexer' with { 'resolution-mode': 'import' };
import { withLibrary } from './libraries';
import { locate, type OwnModule } from './locate';
import type { Style } from './request';

/** Source without these words is CommonJS, and needs no lexer. */
const MAY_BE_MODULE = /\b(?:import|export)\b/;
/** The lexer's mark, in place of where an `import()` starts. */
const IMPORT_META = -2;

/** What the extension or the package.json says, if either does. */
export function declaredFormatOf({ space: { layers }, file }: OwnModule): 'module' | 'commonjs' | undefined {
  if (/\.m[jt]s$/.test(file)) return 'module';
  if (/\.(?:c[jt]s|json)$/.test(file)) return 'commonjs';
  const { type } = layers.readManifest(layers.manifestFor(layers.path.dirname(file)));
  return type === 'module' || type === 'commonjs' ? type : undefined;
}

/** Source with a syntax error counts as CommonJS, whose compiler then reports it. */
export function hasModuleSyntax(source: string): boolean {
  return MAY_BE_MODULE.test(source) && (lex(source)?.[3] ?? false);
}

/** The names that `import` finds in a CommonJS module without running it, as Node does. */
export function namesExportedBy({ space, file }: OwnModule, source: string, style: Style): string[] {
  const names = new Set<string>();
  const sources = new Map([[file, source]]);
  for (const [importer, text] of sources) {
    try {
      const { exports, reexports } = withLibrary('cjs-module-lexer', (lexer) => lexer.parse(text));
      for (const name of exports) names.add(name);
      for (const specifier of reexports) {
        const next = locate(space.target, { specifier, importer, style });
        if (next?.space && !sources.has(next.file)) sources.set(next.file, space.readSource(next.file));
      }
    } catch {
      // Running the module reports it.
    }
  }
  names.delete('default');
  return [...names];
}

/** Puts code before a module's own, and moves none of its lines. */
export function prepend(code: string, source: string): string {
  return code + source.replace(/^#!/, '//');
}

/** Gives a CommonJS module another `__filename` and `__dirname`. */
export function withPaths(source: string, file: string, directory: string): string {
  if (!/__(?:dir|file)name/.test(source)) return source;
  const body = prepend('(function(exports,require,module,__filename,__dirname){', source);
  return `${body}\n}).call(this, exports, require, module, ${JSON.stringify(file)}, ${JSON.stringify(directory)});`;
}

/**
 * Has a function run before an ES module's own code. It is declared at the end, so that the code moves by only a few
 * columns of its first line.
 * @param action Its source. It is given `import.meta`.
 */
export function adjustMeta(source: string, action: string): string {
  if (!source.includes('meta') || source.startsWith('$heapfs();') || !usesImportMeta(source)) return source;
  return `${prepend('$heapfs();', source)}\nfunction $heapfs() { (${action})(import.meta); }`;
}

function usesImportMeta(source: string): boolean {
  return lex(source)?.[0].some(({ d }) => d === IMPORT_META) ?? false;
}

/** Nothing for source with a syntax error. */
function lex(source: string): ReturnType<typeof Lexer.parse> | undefined {
  return withLibrary('es-module-lexer', (lexer) => {
    lexer.initSync();
    try {
      return lexer.parse(source);
    } catch {
      return undefined;
    }
  });
}
