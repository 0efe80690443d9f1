/** How one loader turns a specifier into a file. */
export interface Style {
  readonly verb: 'require' | 'import';
  /** Those of `exports` and `imports` in a package.json. */
  readonly conditions: readonly string[];
  readonly extensions: readonly string[];
  /** Whether a path must name the very file, as in Node's `import`. */
  readonly isExact?: boolean;
  /** Whether `./a.js` also finds `a.ts`, as in Vite. */
  readonly findsSources?: boolean;
}

/** A module that is asked for. */
export interface Request {
  readonly specifier: string;
  /** The path of the module that asks. */
  readonly importer: string;
  readonly style: Style;
  /** The path that the specifier stands for, if the loader reads it as a URL. */
  readonly path?: string | undefined;
}

const RELATIVE = /^\.\.?(?:[\\/]|$)/;

export function isRelative(specifier: string): boolean {
  return RELATIVE.test(specifier);
}

/** `@scope/name` for `@scope/name/file.js`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

export function codedError(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}

/** With the code and the first words of Node's own error, which programs look for. */
export function notFound({ specifier, importer, style, path }: Request): Error {
  if (style.verb === 'import')
    return codedError('ERR_MODULE_NOT_FOUND', `Cannot find module '${path ?? specifier}' imported from ${importer}`);
  const error = codedError('MODULE_NOT_FOUND', `Cannot find module '${specifier}'\nRequire stack:\n- ${importer}`);
  return Object.assign(error, { requireStack: [importer] });
}
