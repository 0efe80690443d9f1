// Compiles the examples against the build, and runs them: under the runner whose entry one imports, or else under Node.
// They are the `ts` blocks of the manual and of the released manual, and each `@example` of a doc comment. A block that
// is marked `ts no-run` is only compiled. It checks the given files, or all of them and the manual's links.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { transformSync } from 'esbuild';

const PROJECT = path.resolve('.cache/docs');
const chosen = process.argv.slice(2);
const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => path.join(folder, name));
const everything = [
  'README.md',
  ...filesIn('docs', /\.md$/),
  '__tests__/released/examples.md',
  ...filesIn('src', /\.m?ts$/),
];
const names = Object.keys(createRequire(import.meta.url)('../dist/index.js')).join(', ');
const PRELUDE = `import assert from 'node:assert/strict'; import { ${names} } from 'heapfs'; const disk = newFileSystem();`;
const write = (name, text) => writeFileSync(path.join(PROJECT, name), text);
const node = (...args) => execFileSync(process.execPath, args, { cwd: PROJECT, stdio: 'inherit', timeout: 120_000 });
const tool = (file) => path.resolve('node_modules', file);

function anchorsOf(page) {
  const headings = readFileSync(page, 'utf8').match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function checkLinks(page, text) {
  for (const [link, file, anchor] of text
    .replace(/```[^]*?```|`[^`\n]*`/g, '')
    .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]+))?\)/g)) {
    const target = file === '' ? page : path.join(path.dirname(page), file);
    if (!existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)))
      throw new Error(`${page}: broken link ${link}`);
  }
}

function blocksOf(text) {
  const blocks = [...text.matchAll(/^```ts( no-run)?\n([^]*?)^```/gm)];
  return blocks.map(({ 1: noRun, 2: code, index }) => ({ code, index, runs: !noRun }));
}

/** An example that imports nothing has `assert`, the exports of `heapfs`, and a new file system as `disk`. */
function docExamplesOf(text) {
  return [...text.matchAll(/\* @example\b([^]*?)(?=^ *\* @|\*\/)/gm)].map(({ 1: comment, index }) => {
    const code = comment.replace(/^ *\* ?/gm, '').trim();
    return { code: code.startsWith('import ') ? code : `${PRELUDE} {\n${code}\n}`, index, runs: true };
  });
}

rmSync(PROJECT, { recursive: true, force: true });
mkdirSync(PROJECT, { recursive: true });
for (const name of ['package.json', 'dist'])
  cpSync(name, path.join(PROJECT, 'node_modules/heapfs', name), { recursive: true });

const files = { node: [], together: [], mocha: [], jest: [], vitest: [], 'node-test': [], 'no-run': [] };
for (const source of chosen.length > 0 ? chosen : everything) {
  const text = readFileSync(source, 'utf8');
  const isPage = source.endsWith('.md');
  if (isPage && chosen.length === 0) checkLinks(source, text);
  for (const { code, index, runs } of isPage ? blocksOf(text) : docExamplesOf(text)) {
    const runner =
      /from 'heapfs\/(jest|vitest|node-test|mocha)'/.exec(code)?.[1] ??
      (code.startsWith(PRELUDE) ? 'together' : 'node');
    const line = text.slice(0, index).split('\n').length;
    const name = `${source.replace(/\W+/g, '-')}-line-${line}.${runner === 'jest' ? 'cts' : 'mts'}`;
    const output = name.replace(/ts$/, 'js');
    write(name, code);
    write(
      output,
      transformSync(code, { loader: 'ts', target: 'node20', format: runner === 'jest' ? 'cjs' : 'esm' }).code,
    );
    files[runs ? runner : 'no-run'].push(output);
  }
}

const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  module: 'node16',
  target: 'es2022',
  lib: ['esnext'],
  types: ['node', 'jest'],
};
write('package.json', JSON.stringify({ private: true }));
write('tsconfig.json', JSON.stringify({ compilerOptions }));
const jest = {
  testMatch: files.jest.map((file) => `**/${file}`),
  setupFilesAfterEnv: ['heapfs/jest/setup'],
  transform: {},
};
// Mocha looks for a package from its own folder, which is outside this project.
write('mocha-setup.cjs', "module.exports = require('heapfs/mocha/setup');");
write('jest.config.json', JSON.stringify(jest));
write(
  'vitest.config.mjs',
  `export default ${JSON.stringify({ test: { include: files.vitest, setupFiles: ['heapfs/vitest/setup'] } })};`,
);

node(tool('typescript/bin/tsc'));
for (const file of files.node) node(file);
// These use nothing but their own file system, so one process does for all.
write('together.mjs', files.together.map((file) => `await import('./${file}');`).join('\n'));
node('together.mjs');
if (files.mocha.length > 0) node(tool('mocha/bin/mocha.js'), '--require', './mocha-setup.cjs', ...files.mocha);
if (files.jest.length > 0) node(tool('jest/bin/jest.js'), '--ci=false');
if (files.vitest.length > 0) node(tool('vitest/vitest.mjs'), 'run');
for (const file of files['node-test']) node('--import', 'heapfs/node-test/setup', file);

const total = Object.values(files).flat().length;
console.log(`${total} examples compile, and ${total - files['no-run'].length} of them ran`);
