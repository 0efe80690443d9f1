import type * as Lexer from 'es-module-lexer' with { 'resolution-mode': 'import' };

/** The specifier of an `import` or `export … from` statement, and its place in the source, quotes included. */
export interface StaticImport {
  readonly specifier: string;
  readonly start: number;
  readonly end: number;
}

const MAY_IMPORT = /\bimport\b|\bexport\s*[*{]/;
/** The lexer's mark, in place of where an `import()` starts. */
const STATIC = -1;

let lexer: typeof Lexer | undefined;

/** In their order. CommonJS has none, and nor has source with a syntax error, which is left for Node to report. */
export function staticImportsOf(source: string): StaticImport[] {
  if (!MAY_IMPORT.test(source)) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only old versions of Node need it.
  lexer ??= require('es-module-lexer') as typeof Lexer;
  lexer.initSync();
  try {
    const [imports] = lexer.parse(source);
    return imports
      .filter(({ d }) => d === STATIC)
      .map(({ n = '', s, e }) => ({ specifier: n, start: s - 1, end: e + 1 }));
  } catch {
    return [];
  }
}
