// Builds the API reference from the doc comments, with a module for each entry point. typedoc.json has the options.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Application, Converter } from 'typedoc';

const INTRODUCTION =
  'The API of heapfs, by entry point. An example that imports nothing takes for granted the exports of `heapfs`, ' +
  '`assert` from `node:assert/strict`, and `const disk = newFileSystem()`.';

/** The name to import, by source file. The setup entries export nothing. */
const names = new Map();
for (const [entry, target] of Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports)) {
  const types = target.types ?? target.default?.types;
  if (types === undefined || entry.includes('/setup')) continue;
  names.set(path.resolve(types.replace('dist', 'src').replace('.d.', '.')), `heapfs${entry.slice(1)}`);
}

const entryPoints = [...names.keys()].map((file) => file.replaceAll(path.sep, '/'));
const app = await Application.bootstrapWithPlugins({ entryPoints });
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, module) => {
  if (module.parent !== context.project) return;
  const source = context.getSymbolFromReflection(module).declarations[0].getSourceFile();
  module.name = names.get(path.resolve(source.fileName)) ?? module.name;
});
const project = await app.convert();
project.readme = [{ kind: 'text', text: INTRODUCTION }];
app.validate(project);
await app.generateOutputs(project);
process.exitCode = app.logger.hasErrors() || app.logger.hasWarnings() ? 1 : 0;
