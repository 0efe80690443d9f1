// ESLint rules on what a file of src/ imports. docs/architecture.md gives the reasons.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from 'typescript';

function resolve(importer, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const base = path.resolve(path.dirname(importer), specifier).replace(/\.m?js$/, '');
  return [`${base}.ts`, `${base}.mts`, path.join(base, 'index.ts')].find(existsSync);
}

/** A rule that shows `check` each import, re-export and `require`, and reports the message that it returns. */
const ruleOf = (check) => ({
  meta: { schema: false },
  create(context) {
    const visit = (node, isForTypes) => {
      const message = typeof node?.value === 'string' && check(node.value, isForTypes, context);
      if (message) context.report({ node, message });
    };
    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression': (node) =>
        visit(node.source, (node.importKind ?? node.exportKind) === 'type'),
      'CallExpression[callee.name=require]': (node) => visit(node.arguments[0], false),
    };
  },
});

const known = new Map();

/** The files that run because `file` is loaded. */
function loadedBy(file) {
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const files = ts
      .createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest)
      .statements.filter((node) => node.moduleSpecifier && !node.isTypeOnly && !node.importClause?.isTypeOnly)
      .flatMap((node) => resolve(file, node.moduleSpecifier.text) ?? []);
    known.set(file, { mtimeMs, files });
  }
  return known.get(file).files;
}

function routeBetween(start, goal) {
  const routes = new Map([[start, [start]]]);
  for (const [file, route] of routes) {
    if (file === goal) return route;
    for (const next of loadedBy(file)) if (!routes.has(next)) routes.set(next, [...route, next]);
  }
  return undefined;
}

export default {
  rules: {
    'not-from': ruleOf((specifier, _isForTypes, { filename, options: [closed], cwd }) => {
      const file = resolve(filename, specifier);
      const room = file && closed.find((each) => `${file}${path.sep}`.startsWith(path.join(cwd, each, path.sep)));
      return room && `This folder may not import from ${room}: see docs/architecture.md.`;
    }),
    'no-built-ins': ruleOf(
      (specifier, isForTypes) =>
        !isForTypes && isBuiltin(specifier) && `The engine gets ${specifier} from runtime/, which a browser can swap.`,
    ),
    'no-circles': ruleOf((specifier, isForTypes, { filename }) => {
      const file = isForTypes ? undefined : resolve(filename, specifier);
      const route = file && routeBetween(file, filename);
      return route && `These import each other in a circle: ${route.map((each) => path.basename(each)).join(' → ')}`;
    }),
  },
};
