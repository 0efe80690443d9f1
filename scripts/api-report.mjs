// Lists the public API of the build, and compares that with api-report.txt, so that no change to it goes unseen.
// It also refuses a public name without a doc comment, and `any` in a public type, and the loss of a line of the
// released API.
//   npm run check:api -- --write   accepts the present API
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { lostLines } from './released-api.mjs';

const REPORT = 'api-report.txt';
/** Their names are those of `node:fs` and of the packages that they replace, which document them. */
const DROP_INS = ['./memfs', './mock-fs'];
const entries = Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .map(([name, target]) => [name, target.types ? target : (target.default ?? {})])
  .filter(([, { types }]) => types);
const program = ts.createProgram(
  entries.map(([, { types }]) => types),
  { module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ESNext, strict: true, types: ['node'] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const complaints = new Set();

const fileOf = (node) => path.relative('.', node.getSourceFile().fileName);
const isOurs = (node) => fileOf(node).startsWith(`dist${path.sep}`);
const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isPrivate = (node) =>
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private || node.name?.text === '#private';

/** The statements that declare a symbol at the top of one of our files. */
function statementsOf(symbol) {
  return (resolve(symbol).declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => isOurs(node) && node.parent && ts.isSourceFile(node.parent));
}

function requireDocComment(symbol, owner) {
  const isDocumented = symbol.getDocumentationComment(checker).length > 0 || symbol.getJsDocTags(checker).length > 0;
  if (!isDocumented) complaints.add(`${owner}${symbol.name} has no doc comment.`);
}

function checkDocComments(symbol) {
  requireDocComment(symbol, '');
  for (const member of statementsOf(symbol)
    .filter(ts.isClassDeclaration)
    .flatMap((node) => node.members)) {
    const isPlainName = member.name && ts.isIdentifier(member.name) && member.name.text !== 'name';
    if (isPlainName && !isPrivate(member))
      requireDocComment(checker.getSymbolAtLocation(member.name), `${symbol.name}.`);
  }
}

/** What is exported or declared for others, and then all that those mention. */
const declarations = new Set();
const lists = entries.map(([name, { types }]) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(types));
  const exported = module ? checker.getExportsOfModule(module) : [];
  for (const symbol of exported) {
    if (!DROP_INS.includes(name)) checkDocComments(resolve(symbol));
    for (const statement of statementsOf(symbol)) declarations.add(statement);
  }
  const names = exported.map((symbol) => `  ${symbol.name}`).sort();
  return [`## heapfs${name.slice(1)}`, ...names].join('\n');
});
for (const file of program.getSourceFiles().filter(isOurs)) {
  for (const statement of file.statements.filter(ts.isModuleDeclaration)) declarations.add(statement);
}

function visit(node) {
  if (node.kind === ts.SyntaxKind.AnyKeyword) complaints.add(`${fileOf(node)} has \`any\` in a public type.`);
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (symbol) for (const statement of statementsOf(symbol)) declarations.add(statement);
  ts.forEachChild(node, visit);
}
for (const statement of declarations) visit(statement);

for (const file of program.getSourceFiles().filter(isOurs)) {
  for (const { messageText } of program.getSemanticDiagnostics(file)) {
    complaints.add(`${fileOf(file)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
  }
}

const texts = [...declarations].map((statement) =>
  printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/^ +(#private;|private (?!constructor).*)\n/gm, '')
    .replace(/import\("[^"]+"\)\./g, ''),
);
const withoutKeyword = (text) => text.replace(/^(abstract )?\w+ /, '');
texts.sort((a, b) => (withoutKeyword(a) < withoutKeyword(b) ? -1 : 1));
const report =
  ['# The public API. Made by scripts/api-report.mjs.', ...lists, '## Declarations', ...texts].join('\n\n') + '\n';

for (const complaint of lostLines(report)) complaints.add(complaint);
if (process.argv.includes('--write')) writeFileSync(REPORT, report);
else if (readFileSync(REPORT, 'utf8').replaceAll('\r\n', '\n') !== report) {
  complaints.add(
    `The API differs from ${REPORT}. Run \`npm run check:api -- --write\`, and check that the diff breaks no program.`,
  );
}
for (const complaint of complaints) console.error(complaint);
console.log(`${declarations.size} public declarations, ${complaints.size} complaints`);
process.exitCode = complaints.size > 0 ? 1 : 0;
