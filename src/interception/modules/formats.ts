import { withLibrary } from './libraries';
import { locate, type OwnModule } from './locate';
import type { Style } from './request';

/** Source without these words is CommonJS, and needs no lexer. */
const MAY_BE_MODULE = /\b(?:import|export)\b/;

/** What the extension or the package.json says, if either does. */
export function declaredFormatOf({ space: { layers }, file }: OwnModule): 'module' | 'commonjs' | undefined {
  if (/\.m[jt]s$/.test(file)) return 'module';
  if (/\.(?:c[jt]s|json)$/.test(file)) return 'commonjs';
  const { type } = layers.readManifest(layers.manifestFor(layers.path.dirname(file)));
  return type === 'module' || type === 'commonjs' ? type : undefined;
}

/** Source with a syntax error counts as CommonJS, whose compiler then reports it. */
export function hasModuleSyntax(source: string): boolean {
  if (!MAY_BE_MODULE.test(source)) return false;
  return withLibrary('es-module-lexer', (lexer) => {
    lexer.initSync();
    try {
      return lexer.parse(source)[3];
    } catch {
      return false;
    }
  });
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
