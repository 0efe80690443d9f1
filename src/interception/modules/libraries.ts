import type * as CommonJsLexer from 'cjs-module-lexer';
import type * as ModuleLexer from 'es-module-lexer' with { 'resolution-mode': 'import' };
import { onHost } from '../../backends/host/on-host';
import { realSystem } from '../../backends/host/real-system';

export interface Resolver {
  resolveSync(context: object, directory: string, specifier: string): string | false;
}

interface Libraries {
  'cjs-module-lexer': typeof CommonJsLexer;
  'enhanced-resolve': { readonly ResolverFactory: { createResolver(options: object): Resolver } };
  'es-module-lexer': typeof ModuleLexer;
}

let isInUse = false;

/** Whether a module that is asked for now is a part of one of them. */
export function isLibraryInUse(): boolean {
  return isInUse;
}

/** Node's own `require` loads it, so that under Jest it is loaded once for the worker, and not for each test file. */
export function withLibrary<Name extends keyof Libraries, T>(name: Name, action: (library: Libraries[Name]) => T): T {
  const before = isInUse;
  isInUse = true;
  try {
    return onHost(true, () => action(realSystem().modules.Module.createRequire(__filename)(name) as Libraries[Name]));
  } finally {
    isInUse = before;
  }
}
