// A plug-in that gives each file of the bundle the shape that loader.cjs takes, by a banner and a footer.
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { canWait, ORIGINALS } from './chunks.mjs';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const PREFIX = '\0entry:';
const quote = JSON.stringify;

function specifierOf(file, importer) {
  const relative = path.posix.relative(path.posix.dirname(importer), file);
  return relative.startsWith('.') ? relative : `./${relative}`;
}

/** A user's bundler accepts a missing package only inside `try`. */
function plainRequire(specifier) {
  const call = `require(${quote(specifier)})`;
  const isThere = specifier.startsWith('.') || isBuiltin(specifier) || specifier in dependencies;
  return isThere ? `() => ${call}` : `() => { try { return ${call}; } catch (error) { throw error; } }`;
}

/** The bundler gives each export a getter, which V8 must compile and call. A constant needs none. */
function withPlainExports(code, statements) {
  const constants = new Set(
    statements.flatMap(({ type, id, kind, declarations = [] }) => {
      if (type === 'FunctionDeclaration') return id.name;
      const isConstant = ({ init }) => kind === 'const' || (kind === 'var' && init?.type === 'ClassExpression');
      return declarations.filter(isConstant).map((each) => each.id.name);
    }),
  );
  let [result, done] = ['', 0];
  for (const { expression, start, end } of statements) {
    const [target, key, descriptor] =
      expression?.callee?.property?.name === 'defineProperty' ? expression.arguments : [];
    const getter = target?.name === 'exports' && descriptor.properties.find((each) => each.key.name === 'get');
    const name = getter && getter.value.body.body[0].argument.name;
    if (!name || !constants.has(name)) continue;
    result += `${code.slice(done, start)}exports[${quote(key.value)}] = ${name};`;
    done = end;
  }
  return result + code.slice(done);
}

/**
 * @param entries The entry chunks of a plain build, which tell the names that each exports.
 * @param isExternal Whether a specifier stays out of the bundle.
 */
export function forLoader(entries, isExternal) {
  const entryNamed = (name) => entries.find((entry) => entry.name === name);
  /** For each module, what it loads with a `require` of its own. The bundler does not list these with its imports. */
  const required = new Map();

  function banner({ fileName, isEntry, imports, moduleIds }) {
    const chunks = imports.filter((file) => file.startsWith('chunks/'));
    const specifiers = new Set([
      ...imports.map((file) => (chunks.includes(file) ? specifierOf(file, fileName) : file)),
      ...moduleIds.flatMap((id) => required.get(id) ?? []),
    ]);
    const lazy = chunks.filter((file) => canWait(file, fileName)).map((file) => specifierOf(file, fileName));
    const loader = quote(specifierOf('loader.js', fileName));
    const start = [
      `const loader = require(${loader});`,
      // That is a mock under Jest's `automock`.
      `const { enter } = loader.enter.mock ? jest.requireActual(${loader}) : loader;`,
      `module.exports = enter(${quote(fileName)}, {`,
    ];
    return [
      ...(isEntry ? start : ['module.exports = ({']),
      'imports: {',
      ...[...specifiers].map((specifier) => `\t${quote(specifier)}: ${plainRequire(specifier)},`),
      '},',
      `lazy: ${quote(lazy)},`,
      // The brackets tell V8 that the function will run, so that it reads it once.
      `run: (function (require, exports${isEntry ? ', offer, module' : ''}) {`,
    ].join('\n');
  }

  /** The assignments never run. Node's `import` and TypeScript learn the names from them. */
  function footer({ name, isEntry }) {
    const names = isEntry ? entryNamed(name).exports : [];
    return ['})});', ...names.map((key) => `0 && (module.exports.${key} = _);`), ''].join('\n');
  }

  return {
    name: 'for-loader',
    options: (options) => ({ ...options, input: Object.fromEntries(entries.map(({ name }) => [name, PREFIX + name])) }),
    outputOptions: (options) => ({ ...options, postBanner: banner, postFooter: footer }),

    resolveId(id, importer, { kind }) {
      if (id.startsWith(PREFIX)) return id;
      if (!isExternal(id)) return null;
      if (kind === 'require-call') required.set(importer, [...(required.get(importer) ?? []), id]);
      return false;
    },

    // An entry offers each export as a function, so that a name from a lazy chunk can wait as well.
    load(id) {
      // The bundler takes a file with no exports for CommonJS, and would wrap every module that it imports.
      if (entries.some((entry) => entry.facadeModuleId === id)) return `${readFileSync(id, 'utf8')}\nexport {};`;
      if (!id.startsWith(PREFIX)) return null;
      const { facadeModuleId, exports } = entryNamed(id.slice(PREFIX.length));
      const readers = exports.map((key) => `${key}: () => entry.${key}`);
      return `import ${quote(ORIGINALS)}; import * as entry from ${quote(facadeModuleId)}; offer({ ${readers.join(', ')} });`;
    },

    renderChunk(code) {
      return withPlainExports(code, this.parse(code, { sourceType: 'script' }).body);
    },

    generateBundle(_options, bundle) {
      for (const { fileName, imports } of Object.values(bundle)) {
        const entry = imports.find((file) => bundle[file]?.isEntry);
        if (entry) this.error(`${fileName} imports the entry ${entry}. Give what they share a chunk in chunks.mjs.`);
      }
    },
  };
}
